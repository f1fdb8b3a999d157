import type { Diagnostic } from "./diagnostic.js";
import { describePlace } from "./place.js";

const ANSI = { error: 31, warning: 33, info: 36, good: 32, bold: 1, dim: 2 } as const;
const EXCERPT_WIDTH = 120;

export type Paint = (style: keyof typeof ANSI, text: string) => string;

export function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\u001b[${ANSI[style]}m${text}\u001b[0m` : text);
}

/** A space for each line break, with the blanks around it. One match for each run of blanks keeps the time linear. */
export function onOneLine(text: string): string {
  return text.replace(/\s+/g, (blanks) => (/[\r\n]/.test(blanks) ? " " : blanks));
}

/** Keeps text from a file from steering the terminal or starting a line of its own. */
export function printable(text: string): string {
  return onOneLine(text).replace(/\p{Cc}/gu, (character) => (character === "\t" ? " " : "\ufffd"));
}

function excerptLines(excerpt: string, line: number, column: number, paint: Paint): string[] {
  const from = column > EXCERPT_WIDTH - 20 ? column - 40 : 0;
  const shown = excerpt.slice(from, from + EXCERPT_WIDTH);
  const text = `${from > 0 ? "…" : ""}${printable(shown)}${from + EXCERPT_WIDTH < excerpt.length ? "…" : ""}`;
  const caretIndent = " ".repeat(column - 1 - from + (from > 0 ? 1 : 0));
  const gutter = " ".repeat(String(line).length);
  return [`  ${paint("dim", `${line} |`)} ${text}`, `  ${paint("dim", `${gutter} |`)} ${caretIndent}^`];
}

/** `path:line:column severity code: cause`, then the source line, the rule's place and the hint. */
export function formatDiagnostic(diagnostic: Diagnostic, paint: Paint = painter(false)): string {
  const { file, line, column, severity, code, message, excerpt, rule, hint } = diagnostic;
  const place = file === undefined ? "" : [file, line, column].filter((part) => part !== undefined).join(":");
  const head = `${place && `${paint("bold", printable(place))} `}${paint(severity, severity)} ${code}`;
  const lines = [`${head}: ${printable(message)}`];
  if (excerpt?.trim() && line !== undefined) lines.push(...excerptLines(excerpt, line, column ?? 1, paint));
  if (rule) lines.push(`  rule: ${printable(describePlace(rule))}`);
  if (hint) lines.push(`  hint: ${printable(hint)}`);
  return lines.join("\n");
}

/** "1 file", "2 files". */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

/** How many things came to each of the three answers. */
export interface Tally {
  passed: number;
  failed: number;
  unchecked: number;
}

/** "32 passed, 37 not checked". */
export function describeTally({ passed, failed, unchecked }: Tally): string {
  const parts = [`${passed} passed`, failed > 0 && `${failed} failed`, unchecked > 0 && `${unchecked} not checked`];
  return parts.filter(Boolean).join(", ");
}
