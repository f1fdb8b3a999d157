import type { DiffResult } from "../../check/diff/result.js";
import { diagnosticToJson } from "../../diagnostics/diagnostic.js";
import { type Paint, printable } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import { type Json, objectFrom } from "../../json/value.js";
import type { Terminal } from "../terminal.js";
import { diffMarkdown } from "./diff-markdown.js";
import { type Item, linesOfRecord, sectionsOf, summaryOf } from "./diff-sections.js";

const WIDEST_LIST = 100;

function wrapped(values: string[]): string {
  const lines: string[] = [];
  for (const value of values) {
    const longer = `${lines.at(-1)}, ${value}`;
    if (lines.length > 0 && longer.length <= WIDEST_LIST) lines[lines.length - 1] = longer;
    else lines.push(value);
  }
  return lines.join(",\n      ");
}

function linesOf({ label, message, details, witness }: Item, paint: Paint): string[] {
  const style = /^(breaking|removed|fails)$/.test(label)
    ? "error"
    : /^(looser|added|additive)$/.test(label)
      ? "good"
      : "warning";
  const lines = [
    `  ${paint(style, label)}: ${printable(message)}`,
    ...details.map(([name, values]) => `    ${paint("dim", `${name}:`)} ${wrapped(values.map(printable))}`),
  ];
  if (!witness) return lines;
  const record = linesOfRecord(witness.record).map((line) => `      ${printable(line)}`);
  return [
    ...lines,
    `    ${paint("dim", "witness,")} valid for ${printable(witness.block)} before and not now:`,
    ...record,
  ];
}

function diffText(result: DiffResult, paint: Paint): string {
  const sections = sectionsOf(result).map(({ title, items }) => [
    paint("bold", title),
    ...items.flatMap((it) => linesOf(it, paint)),
  ]);
  return sections.map((lines) => `${lines.join("\n")}\n\n`).join("");
}

/** Without what is undefined. A witness is kept as it is, with every digit. */
function toJson(value: unknown): Json {
  if (Array.isArray(value)) return value.map(toJson);
  if (typeof value !== "object" || value === null) return value as Json;
  const members = Object.entries(value).filter(([, it]) => it !== undefined);
  return objectFrom(members.map(([key, it]) => [key, key === "witness" ? it : toJson(it)]));
}

export async function showDiff(
  result: DiffResult,
  terminal: Terminal,
  format: "text" | "json" | "markdown" = "text",
): Promise<void> {
  const { blocks, causes, passed, diagnostics } = result;
  terminal.report(diagnostics);
  if (format === "json")
    await terminal.write(
      stringifyJson(toJson({ blocks, causes, passed, diagnostics: diagnostics.map(diagnosticToJson) })),
    );
  else await terminal.write(format === "markdown" ? diffMarkdown(result) : diffText(result, terminal.paint));
  if (format === "text") terminal.summary(summaryOf(result));
}
