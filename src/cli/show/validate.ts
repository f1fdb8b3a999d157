import type { RecordResult, ValidateResult } from "../../api/validate.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { formatDiagnostic, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Terminal } from "../terminal.js";

/** With the verdict and the total, a passing record takes at most 20 lines. */
const MAX_LINES = { record: 11, register: 7 };

function verdictLine({ file, line, index, profile, valid }: RecordResult, { paint }: Terminal): string {
  const verdict = valid ? paint("good", "PASS") : paint("error", "FAIL");
  const item = index === undefined ? "" : ` [${index}]`;
  return `${verdict} ${printable(`${describePlace({ file, line })}${item} (${profile ?? "no profile"})`)}\n`;
}

export function summaryLines({ profiles, commonestFaults }: ValidateResult): string[] {
  const rows = [
    ["Profile", "Records", "Valid", "Invalid"],
    ...profiles.map(({ profile, valid, invalid }) => [
      profile ?? "(none)",
      ...[valid + invalid, valid, invalid].map(String),
    ]),
  ];
  const width = Math.max(...rows.map(([name = ""]) => name.length));
  const table = rows.map(
    ([name = "", ...cells]) => printable(name).padEnd(width) + cells.map((it) => it.padStart(9)).join(""),
  );
  const faults = commonestFaults.flatMap(({ records, message, rule, first: { file = "", line } }) => [
    `${String(records).padStart(7)}  ${printable(message)}`,
    `${" ".repeat(9)}${printable(`first in ${describePlace({ file, line })}${rule ? `; rule: ${describePlace(rule)}` : ""}`)}`,
  ]);
  return [...table, ...(faults.length > 0 ? ["", "Records  Commonest faults", ...faults] : []), ""];
}

/** Diagnostics that fail nothing, within so many lines: whole if they fit, else a line for each, else for each kind. */
function reportBriefly(diagnostics: Diagnostic[], mostLines: number, terminal: Terminal): void {
  const linesOf = (it: Diagnostic): number => formatDiagnostic(it).split("\n").length;
  if (diagnostics.reduce((sum, it) => sum + linesOf(it), 0) <= mostLines) {
    terminal.report(diagnostics);
    return;
  }
  const groupedBy = (keyOf: (it: Diagnostic, at: number) => unknown): Diagnostic[][] => {
    const groups = new Map<unknown, Diagnostic[]>();
    for (const [at, it] of diagnostics.entries())
      groups.get(keyOf(it, at))?.push(it) ?? groups.set(keyOf(it, at), [it]);
    return [...groups.values()];
  };
  const finest = [
    groupedBy((_, at) => at),
    groupedBy(({ code, severity, rule }) => JSON.stringify([code, severity, rule?.file, rule?.line])),
  ].find(({ length }) => length < mostLines);
  const groups = (finest ?? groupedBy(({ code, severity }) => code + severity)).slice(0, mostLines - 1);
  const lines = groups.map(({ 0: first, length }) => {
    const head = formatDiagnostic(first as Diagnostic, terminal.paintNote).split("\n")[0];
    return length > 1 ? `${head} (and ${length - 1} more of this kind)` : head;
  });
  terminal.note([...lines, `-v shows all ${diagnostics.length} in full`].join("\n"));
  terminal.annotate(diagnostics);
}

export async function showRecord(record: RecordResult, isBrief: boolean, terminal: Terminal): Promise<void> {
  if (!(record.valid && terminal.quiet)) await terminal.write(verdictLine(record, terminal));
  if (record.valid && isBrief) reportBriefly(record.diagnostics, MAX_LINES.record, terminal);
  // A file that cannot be opened is reported at the end, with the other reasons for exit code 2.
  else terminal.report(record.diagnostics.filter(({ code }) => !code.startsWith("file-") || record.profile));
}

/** What a run has to say about the register and the files. */
export function showClosing(diagnostics: Diagnostic[], isBrief: boolean, terminal: Terminal): void {
  if (isBrief)
    reportBriefly(
      diagnostics.filter((it) => !isError(it)),
      MAX_LINES.register,
      terminal,
    );
  terminal.report(isBrief ? diagnostics.filter(isError) : diagnostics);
}
