import type { DiffResult } from "../../check/diff/result.js";
import { printable } from "../../diagnostics/format.js";
import { type Entry, inBrief, inFull, type Part } from "./diff-entries.js";
import { sectionsOf, slipsOf, summaryOf } from "./diff-sections.js";

/** GitHub takes 65,536 characters for a comment. A character may need several bytes, so bytes are on the safe side. */
const MAX_BYTES = 65_536;
const MAX_LINES = 150;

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

function linesOf({ label, message, others, details, listings }: Entry, isTight: boolean): string[] {
  const said = details.map(
    ([name, values]) => `${name}: ${values.map((it) => (/^and \d+ more$/.test(it) ? it : code(it))).join(", ")}`,
  );
  return [
    `- **${label}:** ${words(message)}`,
    ...(isTight && said.length > 0 ? [said.join("; ")] : said).map((it) => `  - ${it}`),
    ...others.map(([other, place]) => `  - ${words(other)}${place ? `, at ${code(place)}` : ""}`),
    ...listings.flatMap(({ caption, language, lines }) => {
      const shown = lines.map(printable);
      const fence = fenceFor(shown.join("\n"), 3);
      return [`  - ${words(caption)}:`, ...[fence + language, ...shown, fence].map((line) => `    ${line}`)];
    }),
  ];
}

export function diffMarkdown(result: DiffResult, verbose = false): string {
  const print = (parts: Part[], isTight = false): string =>
    [
      `## What this change does\n\n${summaryOf(result)}`,
      ...parts.flatMap(({ title, entries, note }) => [
        `\n### ${title}\n`,
        ...entries.flatMap((it) => linesOf(it, isTight)),
        ...(note ? [`- ${note}, which \`bblocks diff -v\` lists`] : []),
      ]),
      "",
    ].join("\n");
  // A comment's readers do not see what was printed on stderr.
  const sections = sectionsOf(result);
  const slips = slipsOf(result);
  if (slips.length > 0)
    sections.splice(Number(sections[0]?.items[0]?.label === "broken"), 0, { title: "Warnings", items: slips });
  if (verbose) return print(inFull(sections));
  return inBrief(sections, (parts, isTight) => {
    const text = print(parts, isTight);
    return Buffer.byteLength(text) > MAX_BYTES || text.split("\n").length > MAX_LINES ? undefined : text;
  });
}
