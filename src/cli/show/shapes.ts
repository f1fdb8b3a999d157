import type { CheckShapesResult } from "../../api/shapes/check.js";
import type { ShapesDiagnostic } from "../../check/shapes/result.js";
import { diagnosticToJson } from "../../diagnostics/diagnostic.js";
import { count, formatDiagnostic, type Paint, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { previewJson, stringifyJson } from "../../json/stringify.js";

export function shapesReportJson({ blocks }: CheckShapesResult): string {
  const toJson = (it: ShapesDiagnostic) =>
    it.witness === undefined ? diagnosticToJson(it) : { ...diagnosticToJson(it), witness: it.witness };
  return stringifyJson({
    blocks: blocks.map(({ block, diagnostics }) => ({ block, diagnostics: diagnostics.map(toJson) })),
  });
}

function described({ witness, ...diagnostic }: ShapesDiagnostic, paint?: Paint): string {
  const { rule, block } = diagnostic;
  if (witness === undefined || !rule) return formatDiagnostic(diagnostic, paint);
  return [
    formatDiagnostic({ ...diagnostic, rule: undefined }, paint),
    `  schema: ${printable(`${describePlace(rule)}  ${rule.excerpt?.trim().slice(0, 100) ?? ""}`)}`,
    `  record of ${printable(`${block}: ${previewJson(witness, Number.POSITIVE_INFINITY)}`)}`,
  ].join("\n");
}

export function shapesReportText({ blocks }: CheckShapesResult, paint?: Paint): string {
  return blocks.flatMap(({ diagnostics }) => diagnostics.map((it) => `${described(it, paint)}\n\n`)).join("");
}

export function shapesSummary({ blocks, isIncomplete }: CheckShapesResult): string {
  const total = (code: string): number =>
    blocks.flatMap((it) => it.diagnostics).filter((it) => it.code === code).length;
  const found = `${count(total("shape-stricter"), "disagreement")} found, ${count(total("shape-selects-nothing"), "shape selects", "shapes select")} nothing`;
  return `${count(blocks.length, "block")}: ${found}${isIncomplete ? "; some could not be checked" : ""}`;
}
