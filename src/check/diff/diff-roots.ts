// Whether a block's schema still accepts the records that it accepted.
import { memoized } from "../../cache.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import type { Json } from "../../json/value.js";
import type { Comparer } from "../../reason/compare/comparer.js";
import type { Both } from "../../reason/compare/differences.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";
import type { Evidence, Shown } from "./causes.js";
import type { OldExample } from "./old-examples.js";
import type { FailingExample, SchemaDiff } from "./result.js";
import { changeOf, type Side } from "./side.js";

/** The first fault of each example that fitted the old schema. */
function failingOf(
  checker: SchemaChecker,
  [before, after]: Both<SchemaNode>,
  examples: OldExample[],
): FailingExample[] {
  return examples.flatMap(({ label, document }) => {
    try {
      const [fault] = document && checker.accepts(before, document.value) ? checker.check(after, document) : [];
      return fault ? { example: label, message: fault.message } : [];
    } catch (thrown) {
      return { example: label, message: `not checked: ${diagnosticsOf(thrown)[0]?.message}` };
    }
  });
}

const checkerOf = memoized((_: Comparer) => new SchemaChecker(loadPackage));

export async function diffRoots(
  sides: Both<Side>,
  roots: Both<SchemaNode>,
  comparer: Comparer,
  examples: () => Promise<OldExample[]>,
  evidence: Evidence,
): Promise<SchemaDiff & { failingExamples: FailingExample[] }> {
  const [old, now] = roots;
  const checker = checkerOf(comparer);
  const isUnchanged = comparer.reasoner.formulaOf(old) === comparer.reasoner.formulaOf(now);
  const ofWhole = isUnchanged ? [] : (await examples()).filter(({ example }) => example.schemaRef === undefined);
  const values = ofWhole.flatMap(({ document }): Json[] => (document ? [document.value] : []));
  const { edits, blamed, searches, ...finding } = comparer.compare(old, now, values);
  const faultOf = (value: Json) => checker.check(now, { value, place: () => ({ file: "" }) })[0];
  const shownBy = (witness: Json | undefined): Shown | undefined =>
    witness === undefined ? undefined : { witness, pointer: faultOf(witness)?.pointer, breaks: true };
  if (finding.witness !== undefined && blamed.length === 0) {
    // Where no single edit explains a witness, the rule that refuses it does.
    const { message, rule = now.place() } = faultOf(finding.witness) ?? {};
    blamed.push({
      message: `a record is now refused: ${message}`,
      effect: "stricter",
      before: old.place(),
      after: rule,
    });
    edits.push(...blamed);
  }
  const shown = { ...shownBy(finding.witness), isShared: blamed.length > 1 };
  if (finding.verdict !== "breaking") delete shown.breaks;
  const changes = edits.map((edit) => {
    const change = { ...changeOf(sides, edit), ...(blamed.includes(edit) && { refusesWitness: true as const }) };
    const search = searches?.get(edit);
    if (search) evidence.defer(change, () => shownBy(search.run()), search.depth);
    const why = shown.breaks && edit.demand ? { message: `${edit.message}, and has to be ${edit.demand}` } : {};
    if (change.refusesWitness) evidence.add(change, { ...shown, ...why });
    return change;
  });
  return {
    ...finding,
    changes,
    failingExamples: finding.witness === undefined ? [] : failingOf(checker, roots, ofWhole),
  };
}
