import type { DiffResult } from "../../check/diff/result.js";
import { type Diagnostic, diagnosticToJson } from "../../diagnostics/diagnostic.js";
import { count, formatDiagnostic, type Paint, printable } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import { type Json, objectFrom } from "../../json/value.js";
import type { Terminal } from "../terminal.js";
import { type Entry, inBrief, inFull, type Part } from "./diff-entries.js";
import { diffMarkdown } from "./diff-markdown.js";
import { sectionsOf, summaryOf } from "./diff-sections.js";

/** Of a report without `-v`, with its warnings. */
const MAX_LINES = 150;
const MAX_WARNINGS = 6;
const WIDEST_LIST = 100;

function wrapped(values: string[]): string {
  const lines: string[] = [];
  for (const value of values) {
    const longer = `${lines.at(-1)}, ${value}`;
    if (lines.length > 0 && (longer.length <= WIDEST_LIST || value === values.at(-1))) lines[lines.length - 1] = longer;
    else lines.push(value);
  }
  return lines.join(",\n      ");
}

function linesOf({ label, message, others, details, listings }: Entry, paint: Paint, isTight: boolean): string[] {
  const style = /^(breaking|broken|removed|fails)$/.test(label)
    ? "error"
    : /^(looser|added|additive|versioned)$/.test(label)
      ? "good"
      : "warning";
  const named = (place?: string): string => (place ? `  ${paint("dim", printable(place))}` : "");
  // In a group, each message has its place beside it.
  const beside =
    /^(old|new)$/.test(details[0]?.[0] ?? "") && (others.length > 0 || isTight) ? details[0]?.[1][0] : undefined;
  const said = details
    .slice(beside ? 1 : 0)
    .map(([name, values]) => `${paint("dim", `${name}:`)} ${wrapped(values.map(printable))}`);
  return [
    `  ${paint(style, label)}: ${printable(message)}${named(beside)}`,
    ...others.map(([other, place]) => `  ${" ".repeat(label.length)}  ${printable(other)}${named(place)}`),
    ...(isTight && said.length > 0 ? [said.join("; ")] : said).map((it) => `    ${it}`),
    ...listings.flatMap(({ caption, lines }) => [
      `    ${paint("dim", `${printable(caption)}:`)}`,
      ...lines.map((line) => `      ${printable(line)}`),
    ]),
  ];
}

function textOf(parts: Part[], paint: Paint, isTight = false): string {
  const sections = parts.map(({ title, entries, note }) => [
    paint("bold", title),
    ...entries.flatMap((it) => linesOf(it, paint, isTight)),
    ...(note ? [`  ${paint("dim", note)}`] : []),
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

const lineCount = (text: string): number => text.split("\n").length;

/** Gives the number of lines that they took. */
function showWarnings(diagnostics: Diagnostic[], terminal: Terminal, most: number): number {
  const shown = diagnostics.slice(0, most);
  terminal.report(shown);
  if (shown.length < diagnostics.length)
    terminal.note(`and ${count(diagnostics.length - most, "more warning")}, which -v shows`);
  return shown.reduce((sum, it) => sum + lineCount(formatDiagnostic(it)), 1);
}

export async function showDiff(
  result: DiffResult,
  terminal: Terminal,
  format: "text" | "json" | "markdown" = "text",
  verbose = false,
): Promise<void> {
  const { blocks, causes, passed, diagnostics } = result;
  const used = showWarnings(diagnostics, terminal, verbose || format === "json" ? diagnostics.length : MAX_WARNINGS);
  if (format === "json")
    return terminal.write(
      stringifyJson(toJson({ blocks, causes, passed, diagnostics: diagnostics.map(diagnosticToJson) })),
    );
  if (format === "markdown") return terminal.print(diffMarkdown(result, verbose).trimEnd());
  const sections = sectionsOf(result);
  const full = textOf(inFull(sections), terminal.paint);
  const brief = (parts: Part[], isTight: boolean): string | undefined => {
    const text = textOf(parts, terminal.paint, isTight);
    return used + lineCount(text) + 1 > MAX_LINES ? undefined : text;
  };
  const text = verbose ? full : inBrief(sections, brief);
  if (text) terminal.print(text.slice(0, -1));
  if (text !== full) terminal.summary("-v shows each change by itself, with its whole witness");
  terminal.summary(summaryOf(result));
}
