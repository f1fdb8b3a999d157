import type { Span } from "../diagnostics/place.js";
import { entriesOf, isObject, type Json } from "../json/value.js";
import { lineStartAt } from "./edit.js";

/** How the members of a bracketed list or object are set out. */
export interface Layout {
  /** The white space before a member. */
  before: string;
  /** One level of indentation, where a member takes several lines. */
  step?: string;
  /** The white space inside the braces of a member that takes one line. */
  padding: string;
}

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

/** The indentation of the line that holds an offset. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))?.[0] ?? "";
}

/**
 * The layout of a member, for the next one to copy.
 * @param opening the offset of the bracket around it
 * @param spread whether a new member takes several lines even if this one does not
 */
export function layoutOf(text: string, opening: number, member: Span, spread: boolean): Layout {
  const written = text.slice(member.start, member.end);
  const padding = written.startsWith("{ ") ? " " : "";
  if (lineStartAt(text, member.start) <= opening) return { before: " ", padding };
  const indent = indentAt(text, member.start);
  const step = spread || /[\r\n]/.test(written) ? indent.slice(indentAt(text, opening).length) || "  " : undefined;
  return { before: lineBreakOf(text) + indent, step, padding };
}

/** JSON, which is YAML too: on one line, unless the layout has a step. */
export function flowJson(value: Json, layout: Layout = { before: " ", padding: "" }): string {
  const { before, step, padding } = layout;
  if (step !== undefined) return JSON.stringify(value, null, step).replaceAll("\n", before);
  if (Array.isArray(value)) return `[${value.map((item) => flowJson(item, layout)).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = entriesOf(value).map(([key, item]) => `${JSON.stringify(key)}: ${flowJson(item, layout)}`);
  return `{${padding}${members.join(", ")}${padding}}`;
}

/** The lines of a value in YAML's block style, at the left margin. */
export function blockYaml(value: Json): string[] {
  if (Array.isArray(value)) {
    return value.flatMap((item) => blockYaml(item).map((line, index) => (index === 0 ? "- " : "  ") + line));
  }
  if (!isObject(value)) return [JSON.stringify(value)];
  return entriesOf(value).flatMap(([key, item]) => {
    const lines = blockYaml(item);
    const label = `${JSON.stringify(key)}:`;
    return typeof item === "object" && item ? [label, ...lines.map((line) => `  ${line}`)] : `${label} ${lines[0]}`;
  });
}
