import type { RecordResult, ValidateResult } from "../../api/validate.js";
import { diagnosticToJson, isError, usageError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { CommandSpec } from "../command.js";
import type { Terminal } from "../terminal.js";
import { FORMATS } from "./examples.js";

interface Flags {
  dir?: string[];
  profile?: string;
  summary?: boolean;
  termcodeFallback?: boolean;
  schemaRoot?: string;
  shacl?: boolean;
  formats?: boolean;
  fetchContexts?: boolean;
  json?: boolean;
}

function verdictLine({ file, line, profile, valid }: RecordResult, { paint }: Terminal): string {
  const verdict = valid ? paint("good", "PASS") : paint("error", "FAIL");
  return `${verdict} ${printable(`${describePlace({ file, line })} (${profile ?? "no profile"})`)}\n`;
}

function summaryLines({ profiles, commonestFaults }: ValidateResult): string[] {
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

export const validateCommand: CommandSpec<Flags> = {
  usage: "validate [files...]",
  summary: "check records, each against the profile that it declares",
  options: [
    { flags: "-d, --dir <dir>", help: "every JSON and JSON Lines file under a folder (repeatable)", repeatable: true },
    { flags: "-p, --profile <name>", help: "check against this profile or block, whatever a record declares" },
    { flags: "-s, --summary", help: "print counts by profile and the commonest faults, in place of each record" },
    { flags: "--termcode-fallback", help: "where conformance URIs do not tell the profile, go by the term code" },
    { flags: "--schema-root <dir>", help: "the register's root or its sources folder" },
    { flags: "--shacl", help: "also apply the profile's shapes" },
    { flags: "--fetch-contexts", help: "with --shacl, fetch a @context that a record names" },
    FORMATS,
    { flags: "--json", help: "print one line of JSON for each record" },
  ],
  examples: [
    ["bblocks validate record.json", "check one record"],
    ["bblocks validate --dir harvest --summary", "see what is most often wrong in a harvest"],
    ["gunzip -c records.jsonl.gz | bblocks validate - --json", "stream JSON Lines from stdin"],
  ],
  async run({ args, flags, common, terminal }) {
    if (args.length === 0 && !flags.dir)
      throw usageError("there is nothing to validate", "give files, --dir DIR, or - for stdin");
    // With memory to spare, V8 lets the garbage of RDF graphs grow to four times what is in use.
    if (flags.shacl) (await import("node:v8")).setFlagsFromString("--heap-growing-percent=50");
    const { validateRecords } = await import("../../api/validate.js");
    const seen = { records: 0, invalid: 0 };
    const showsEach = !flags.json && !flags.summary;
    const onRecord = async (record: RecordResult): Promise<void> => {
      if (flags.json)
        await terminal.write(
          `${JSON.stringify({ ...record, diagnostics: record.diagnostics.map(diagnosticToJson) })}\n`,
        );
      if (showsEach && !(record.valid && terminal.quiet)) await terminal.write(verdictLine(record, terminal));
      // A file that cannot be opened is reported at the end, with the other reasons for exit code 2.
      if (showsEach)
        terminal.report(record.diagnostics.filter(({ code }) => !code.startsWith("file-") || record.profile));
      seen.invalid += Number(!record.valid);
      terminal.progress(`${count(++seen.records, "record")}, ${seen.invalid} invalid: ${record.file}`);
    };
    const result = await validateRecords({ ...common, ...flags, files: args, onRecord });
    terminal.report(result.diagnostics);
    for (const line of flags.summary ? summaryLines(result) : []) {
      if (flags.json) terminal.note(line);
      else terminal.print(line);
    }
    const { valid, invalid } = result;
    if (!flags.json) terminal.summary(`${count(valid + invalid, "record")}: ${valid} valid, ${invalid} invalid`);
    if (result.diagnostics.some(isError)) return 2;
    return invalid > 0 ? 1 : 0;
  },
};
