import type { DiffResult } from "../../check/diff/result.js";
import { printable } from "../../diagnostics/format.js";
import { type Item, linesOfRecord, sectionsOf, summaryOf } from "./diff-sections.js";

/** Of one section. GitHub drops a job summary of more than 1 MiB. */
const MAX_CHARACTERS = 150_000;

function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

function code(text: string): string {
  const plain = printable(text);
  const [fence, space] = [fenceFor(plain, 1), /^[` ]|[` ]$|^$/.test(plain) ? " " : ""];
  return `${fence}${space}${plain}${space}${fence}`;
}

/** Only in code does GitHub make no link of an address, an `@name` or a `#12`. So all but plain words are code. */
function words(message: string): string {
  const tokens = printable(message).match(/`[^`]+`(?=[,.:]?(?: |$))[,.:]?|[^ ]+/g) ?? [];
  const shown = tokens.map((token) => {
    const [, inner, mark] = /^`([^`]+)`([,.:]?)$/.exec(token) ?? [];
    if (inner) return code(inner) + mark;
    return /^[("]?[\p{L}\d']+[)"]?[,.:;]?$/u.test(token) ? token : code(token);
  });
  return shown.join(" ");
}

function linesOf({ label, message, details, witness }: Item): string[] {
  const lines = [
    `- **${label}:** ${words(message)}`,
    ...details.map(([name, values]) => `  - ${name}: ${values.map(code).join(", ")}`),
  ];
  if (!witness) return lines;
  const json = linesOfRecord(witness.record).join("\n");
  const fence = fenceFor(json, 3);
  const block = [`${fence}json`, ...json.split("\n"), fence].map((line) => `    ${line}`);
  return [...lines, `  - witness, valid for ${code(witness.block)} before and not now:`, ...block];
}

export function diffMarkdown(result: DiffResult): string {
  let text = `## What this change does\n\n${summaryOf(result)}\n`;
  for (const { title, items } of sectionsOf(result)) {
    text += `\n### ${title}\n\n`;
    const budget = text.length + MAX_CHARACTERS;
    let shown = 0;
    for (; shown < items.length && text.length < budget; shown++)
      text += `${linesOf(items[shown] as Item).join("\n")}\n`;
    if (shown < items.length) text += `- and ${items.length - shown} more, which \`bblocks diff\` lists\n`;
  }
  return text;
}
