import { type Diagnostic, diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { jsonEqual } from "../../../json/value.js";
import { Comparer } from "../../../reason/compare/comparer.js";
import type { Both } from "../../../reason/compare/differences.js";
import type { Effect } from "../../../reason/compare/edit.js";
import { Definition } from "../../../register/openapi/definition.js";
import type { SchemaNode } from "../../../schema/node.js";
import { loadPackage } from "../../../source/load-package.js";
import type { Evidence } from "../causes.js";
import type { DiffChange, SchemaDiff } from "../result.js";
import { changeOf, lineOn, type Side } from "../side.js";
import type { SourceFaults } from "../source-faults.js";
import { worstOf } from "../verdicts.js";
import { ApiWalk, type SchemaPair } from "./api-walk.js";

/** A response that promises less is what breaks a client. */
const FOR_A_CLIENT: Partial<Record<Effect, Effect>> = { stricter: "looser", looser: "stricter" };

function diffSchema(
  sides: Both<Side>,
  { subject, direction, parts }: SchemaPair,
  [old, now]: Both<SchemaNode>,
  comparer: Comparer,
  evidence: Evidence,
): SchemaDiff {
  const forward = comparer.compare(old, now);
  const isResponse = direction === "response";
  const { verdict, stuck, witness } = isResponse && forward.verdict !== "same" ? comparer.compare(now, old) : forward;
  const changes = forward.edits.map((edit): DiffChange => {
    const effect = (isResponse && FOR_A_CLIENT[edit.effect]) || edit.effect;
    return { ...changeOf(sides, edit), kind: "api", message: `in ${subject}, ${edit.message}`, effect };
  });
  if (direction === "unknown" && verdict !== "same")
    return {
      verdict: "unknown",
      stuck: `a schema in ${subject} has changed, and its effect on clients is not judged`,
      changes,
    };
  if (verdict !== "breaking") return { verdict, stuck, changes };
  const stricter = changes.filter(({ effect }) => effect === "stricter");
  if (stricter.length === 0) {
    const message = `the schema of ${subject} now ${isResponse ? "allows" : "refuses"} more`;
    stricter.push({
      kind: "api",
      message,
      effect: "stricter",
      old: lineOn(sides[0], parts[0].place),
      new: lineOn(sides[1], parts[1].place),
    });
    changes.push(...stricter);
  }
  const witnessIs = isResponse
    ? "a response that is valid now and was not before"
    : "a value that was valid and is not now";
  for (const change of stricter)
    evidence.add(change, { breaks: true, ...(stricter.length === 1 && { witness, witnessIs }) });
  return { verdict, changes };
}

/** Says whether a client of the old API still works. Importing this file loads the reader of OpenAPI's references. */
export async function diffApi(
  sides: Both<Side>,
  documents: Both<ParsedDocument>,
  faults: SourceFaults,
  evidence: Evidence,
): Promise<SchemaDiff> {
  const apis: Both<Definition> = [
    await Definition.of(sides[0].register, documents[0]),
    await Definition.of(sides[1].register, documents[1]),
  ];
  const walk = new ApiWalk(apis).run();
  faults.add(0, walk.faults[0]);
  faults.add(1, walk.faults[1]);
  const results = walk.differences.map(({ verdict, message, parts, isNew }): SchemaDiff => {
    const harmless = isNew ? "additive" : "looser";
    const effect = verdict === "breaking" ? "stricter" : verdict === "compatible" ? harmless : undefined;
    const change: DiffChange = {
      kind: "api",
      message,
      effect,
      old: lineOn(sides[0], parts[0].place),
      new: lineOn(sides[1], parts[1].place),
    };
    if (verdict === "breaking") evidence.add(change, { breaks: true });
    return { verdict, changes: [change], ...(verdict === "unknown" && { stuck: message }) };
  });
  const linked: [SchemaPair, Both<SchemaNode>][] = [];
  for (const pair of walk.schemas) {
    const link = (side: 0 | 1) =>
      apis[side]
        .link(pair.parts[side])
        .catch((thrown) => ({ schema: undefined, diagnostics: diagnosticsOf(thrown) as Diagnostic[] }));
    const [old, now] = [await link(0), await link(1)];
    const isBroken = [old, now].map(({ diagnostics }) => diagnostics.some(isError));
    // What could not be read before, and is written as it was, has not changed.
    if (isBroken.every(Boolean) && jsonEqual(pair.parts[0].value, pair.parts[1].value)) continue;
    const [oldFault, newFault] = [faults.add(0, old.diagnostics), faults.add(1, now.diagnostics)];
    if (old.schema && now.schema && !isBroken.some(Boolean)) linked.push([pair, [old.schema.root, now.schema.root]]);
    else results.push({ verdict: "unknown", stuck: newFault ?? oldFault, changes: [] });
  }
  const comparer = new Comparer(
    linked.flatMap(([, roots]) => roots),
    loadPackage,
  );
  return worstOf([...results, ...linked.map(([pair, roots]) => diffSchema(sides, pair, roots, comparer, evidence))]);
}
