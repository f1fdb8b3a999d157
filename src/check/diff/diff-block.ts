import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { describePlace, type ParsedDocument } from "../../diagnostics/place.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { type Json, jsonEqual } from "../../json/value.js";
import type { Comparer, WitnessSearch } from "../../reason/compare/comparer.js";
import type { Edit } from "../../reason/compare/edit.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";
import { type OldExample, readOldExamples } from "./old-examples.js";
import type { BlockDiff, DiffChange, FailingExample, SchemaDiff } from "./result.js";
import { ShapesComparer } from "./shapes.js";
import { type Entry, lineOn, type Side, withAddresses } from "./side.js";
import { type BlockOn, changedTerms } from "./terms.js";
import { unannounced } from "./unannounced.js";

export type PairDiff = SchemaDiff & Pick<BlockDiff, "failingExamples">;

/** Compares one block at a time, on two sides. */
export class BlockDiffer {
  /** What is wrong with the sources that could not be compared. */
  readonly diagnostics: Diagnostic[] = [];
  readonly searches = new Map<DiffChange, WitnessSearch>();
  private readonly checker = new SchemaChecker(loadPackage);
  private readonly shapes = new ShapesComparer();

  constructor(
    private readonly sides: [Side, Side],
    private readonly comparer: Comparer,
  ) {}

  private changeOf({ message, effect, before, after }: Edit): DiffChange {
    return { kind: "schema", message, effect, old: lineOn(this.sides[0], before), new: lineOn(this.sides[1], after) };
  }

  /** Gives why, where the sources are broken. */
  private async rootOf(entry: Entry, index: 0 | 1): Promise<SchemaNode | string> {
    const [side, name] = [this.sides[index], ["old", "new"][index]];
    const { schema, diagnostics } = await entry.link();
    const faults = diagnostics
      .filter(isError)
      .map(({ file = "", line, message, ...rest }): Diagnostic & { file: string } => ({
        ...rest,
        ...lineOn(side, { file, line }),
        severity: "warning",
        message: `on the ${name} side: ${withAddresses(side, message)}`,
      }));
    this.diagnostics.push(...faults);
    return faults[0]
      ? `${describePlace(faults[0])} ${faults[0].message}`
      : (schema?.root ?? `the ${name} side has no schema`);
  }

  /** The first fault of each example that fitted the old schema. */
  private failing([before, after]: [SchemaNode, SchemaNode], examples: OldExample[]): FailingExample[] {
    return examples.flatMap(({ label, document }) => {
      try {
        const [fault] =
          document && this.checker.accepts(before, document.value) ? this.checker.check(after, document) : [];
        return fault ? { example: label, message: fault.message } : [];
      } catch (thrown) {
        return { example: label, message: `not checked: ${diagnosticsOf(thrown)[0]?.message}` };
      }
    });
  }

  async diff(before: Entry, after: Entry): Promise<PairDiff> {
    const [old, now] = [await this.rootOf(before, 0), await this.rootOf(after, 1)];
    if (typeof old === "string" || typeof now === "string") {
      return {
        verdict: "unknown",
        stuck: (typeof now === "string" ? now : old) as string,
        changes: [],
        failingExamples: [],
      };
    }
    let read: Promise<OldExample[]> | undefined;
    const examples = (): Promise<OldExample[]> => (read ??= readOldExamples(this.sides[0], before));
    const isSame = this.comparer.reasoner.formulaOf(old) === this.comparer.reasoner.formulaOf(now);
    const ofWhole = isSame ? [] : (await examples()).filter(({ example }) => example.schemaRef === undefined);
    const values = ofWhole.flatMap(({ document }): Json[] => (document ? [document.value] : []));
    const { edits, blamed, searches, ...finding } = this.comparer.compare(old, now, values);
    const result: PairDiff = {
      ...finding,
      changes: edits.map((edit) => {
        const change = { ...this.changeOf(edit), ...(blamed.includes(edit) && { refusesWitness: true as const }) };
        const search = searches?.get(edit);
        if (search) this.searches.set(change, search);
        return change;
      }),
      failingExamples: finding.witness === undefined ? [] : this.failing([old, now], ofWhole),
    };
    if (finding.witness !== undefined && blamed.length === 0)
      result.changes.push(this.faultOf(finding.witness, old, now));
    if (!before.block || !after.block) return result;

    const blocks: [BlockOn, BlockOn] = [
      [this.sides[0], before.block],
      [this.sides[1], after.block],
    ];
    const shapes = await this.shapes.changes(...blocks);
    const terms = await changedTerms(...blocks);
    result.changes.push(...terms, ...shapes);
    if (shapes.length + terms.length > 0) {
      const passing = (await examples()).filter(
        ({ label }) => !result.failingExamples.some(({ example }) => example === label),
      );
      result.failingExamples.push(
        ...(await this.shapes.failing(...blocks, passing, shapes.length > 0 ? result.witness : undefined)),
      );
    }
    if (result.verdict === "breaking") result.changes.push(...unannounced(...blocks, [old, now]));
    if (result.verdict === "same" && !(await haveSameApi(...blocks))) {
      return {
        ...result,
        verdict: "unknown",
        stuck: "its OpenAPI document has changed, and only schemas are compared",
      };
    }
    return result;
  }

  /** Where no single edit explains a witness, the rule that refuses it does. */
  private faultOf(witness: Json, before: SchemaNode, after: SchemaNode): SchemaDiff["changes"][number] {
    const place: ParsedDocument["place"] = () => ({ file: "" });
    const [fault] = this.checker.check(after, { value: witness, place });
    const edit: Edit = {
      message: `a record is now refused: ${fault?.message}`,
      effect: "stricter",
      before: before.place(),
      after: fault?.rule ?? after.place(),
    };
    return { ...this.changeOf(edit), refusesWitness: true };
  }
}

async function haveSameApi(...blocks: [BlockOn, BlockOn]): Promise<boolean> {
  if (blocks.some(([side]) => side.published)) return true;
  const [old, now] = await Promise.all(
    blocks.map(([{ register }, { openApi }]) =>
      openApi === undefined
        ? null
        : register.store.load(openApi).then(
            ({ value }) => value,
            (thrown) => diagnosticsOf(thrown).length,
          ),
    ),
  );
  return jsonEqual(old, now);
}
