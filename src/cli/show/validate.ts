import type { RecordResult, ValidateResult } from "../../api/validate.js";
import type { NameCount, ProfileCount } from "../../check/records/tally.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { formatDiagnostic, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { someOf } from "../../records/no-profile.js";
import type { Terminal } from "../terminal.js";

/** With the verdict and the total, a passing record takes at most 20 lines. */
const MAX_LINES = { record: 11, register: 7 };
const MAX_NAMES = 20;

function verdictLine({ file, line, index, profile, valid }: RecordResult, { paint }: Terminal): string {
  const verdict = valid ? paint("good", "PASS") : paint("error", "FAIL");
  const item = index === undefined ? "" : ` [${index}]`;
  return `${verdict} ${printable(`${describePlace({ file, line })}${item} (${profile ?? "no profile"})`)}\n`;
}

/** What a record's verdict does not say: its other profiles, and the URIs that were not checked. */
function profileLines({ valid, profiles, unchecked, incomplete = [], fits }: RecordResult): string[] {
  const named = (isValid: boolean): string[] => profiles.filter((it) => it.valid === isValid).map(({ name }) => name);
  const lists: [string, string[]][] = [
    ["fails", profiles.length > 1 ? named(false) : []],
    ["passes", valid ? [] : named(true)],
    ["not checked, since no profile has it", profiles.length > 0 ? unchecked : []],
    ["not checked, since its profile needs other URIs too", profiles.length > 0 ? incomplete : []],
    ["could also declare", fits?.length === 0 ? ["no other profile"] : (fits ?? [])],
  ];
  return lists.flatMap(([label, names]) =>
    names.length > 0 ? printable(`  ${label}: ${someOf(names, MAX_NAMES)}`) : [],
  );
}

function tableOf(heading: string, profiles: ProfileCount[]): string[] {
  const rows = [
    [heading, "Records", "Valid", "Invalid"],
    ...profiles.map(({ profile, valid, invalid }) => [
      profile ?? "(none)",
      ...[valid + invalid, valid, invalid].map(String),
    ]),
  ];
  const width = Math.max(...rows.map(([name = ""]) => name.length));
  return rows.map(
    ([name = "", ...cells]) => printable(name).padEnd(width) + cells.map((it) => it.padStart(9)).join(""),
  );
}

function countsOf(heading: string, counts: NameCount[]): string[] {
  const rows = counts
    .slice(0, MAX_NAMES)
    .map(({ name, records }) => `${String(records).padStart(7)}  ${printable(name)}`);
  if (counts.length > MAX_NAMES) rows.push(`${" ".repeat(9)}and ${counts.length - MAX_NAMES} more`);
  return rows.length > 0 ? ["", `Records  ${heading}`, ...rows] : [];
}

export function summaryLines({
  profiles,
  declaredProfiles,
  unchecked,
  fits,
  commonestFaults,
}: ValidateResult): string[] {
  const total = (counts: ProfileCount[]): number =>
    counts.reduce((sum, it) => sum + (it.profile === null ? 0 : it.valid + it.invalid), 0);
  const table = [
    ...tableOf("Profile", profiles),
    ...(total(declaredProfiles) > total(profiles) ? ["", ...tableOf("Each declared profile", declaredProfiles)] : []),
    ...countsOf("Declared and not checked", unchecked),
    ...countsOf("Could also declare", fits),
  ];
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
  const lines = profileLines(record);
  if (!(record.valid && terminal.quiet) || record.fits?.length) {
    await terminal.write(verdictLine(record, terminal));
    for (const line of lines) terminal.print(line);
  }
  if (record.valid && isBrief) reportBriefly(record.diagnostics, MAX_LINES.record - lines.length, terminal);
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
