import type { ParsedDocument } from "../../../diagnostics/place.js";
import type { Both } from "../../../reason/compare/differences.js";
import { openApiOf } from "../../../register/open-api-block.js";
import type { LinkedSchema } from "../../../schema/link/linker.js";
import { faultAsSchema, isOpenApiFile } from "../../../schema/link/no-schema.js";
import type { Evidence } from "../causes.js";
import type { DiffChange, SchemaDiff } from "../result.js";
import { type Entry, lineOn, type Side } from "../side.js";
import type { SourceFaults } from "../source-faults.js";

/** Compares a block's OpenAPI document, and a file that stands for a schema and is OpenAPI instead. */
export async function diffOpenApi(
  sides: Both<Side>,
  entries: Both<Entry>,
  schemas: Both<LinkedSchema>,
  faults: SourceFaults,
  evidence: Evidence,
): Promise<SchemaDiff[]> {
  const pairs: Both<ParsedDocument>[] = [];
  const results: SchemaDiff[] = [];
  const [oldFile, newFile] = [schemas[0].document, schemas[1].document];
  // Such a file accepts every record, whatever has become of what it holds.
  if ([oldFile, newFile].some((it) => isOpenApiFile(it.value) || faultAsSchema(it, "whole")))
    pairs.push([oldFile, newFile]);
  const [old, now] = await Promise.all(
    entries.map(({ block }, side) => (block?.openApi ? openApiOf((sides[side] as Side).register, block) : undefined)),
  );
  const [oldFault, newFault] = [faults.add(0, old?.diagnostics ?? []), faults.add(1, now?.diagnostics ?? [])];
  if (old?.document && now?.document) pairs.push([old.document, now.document]);
  else if (oldFault || newFault) results.push({ verdict: "unknown", stuck: newFault ?? oldFault, changes: [] });
  else if (old?.document && entries[1].block) {
    const change: DiffChange = {
      kind: "api",
      message: "the OpenAPI document is gone",
      effect: "stricter",
      old: lineOn(sides[0], old.document.place("")),
    };
    evidence.add(change, { breaks: true });
    results.push({ verdict: "breaking", changes: [change] });
  } else if (now?.document && entries[0].block) {
    const place = lineOn(sides[1], now.document.place(""));
    results.push({
      verdict: "compatible",
      changes: [{ kind: "api", message: "the OpenAPI document is new", effect: "additive", new: place }],
    });
  } else if (old?.document || now?.document) pairs.splice(0, 1, [old?.document ?? oldFile, now?.document ?? newFile]);
  for (const documents of pairs) {
    const { diffApi } = await import("./diff-api.js");
    results.push(await diffApi(sides, documents, faults, evidence));
  }
  return results;
}
