import { availableParallelism } from "node:os";
import type { RecordResult } from "../../api/validate.js";
import { diagnosticToJson, isError, usageError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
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
  each?: boolean;
  frame?: boolean;
  baseUri?: string;
  fix?: boolean;
  detect?: boolean;
  jobs?: number;
  verbose?: boolean;
  json?: boolean;
}

const LONG_RUN = 200;

/** V8 lets the first thread's heap grow to four times what is in use, and graphs fill that with garbage. */
async function keepHeapSmall(): Promise<void> {
  (await import("node:v8")).setFlagsFromString("--heap-growing-percent=100");
}

export const validateCommand: CommandSpec<Flags> = {
  usage: "validate [files...]",
  summary: "check records, each against the profiles that it declares",
  options: [
    { flags: "-d, --dir <dir>", help: "every JSON and JSON Lines file under a folder (repeatable)", repeatable: true },
    { flags: "-p, --profile <name>", help: "check against this profile or block, whatever a record declares" },
    { flags: "-s, --summary", help: "print counts by profile and the commonest faults, in place of each record" },
    { flags: "--termcode-fallback", help: "where conformance URIs do not tell the profile, go by the term code" },
    { flags: "--schema-root <dir>", help: "the register's root or its sources folder" },
    { flags: "--shacl", help: "also apply the profile's shapes" },
    { flags: "--fetch-contexts", help: "with --shacl or --frame, fetch a @context that a record names" },
    FORMATS,
    { flags: "--frame", help: "read any spelling of a graph, and check each record in it as `frame` writes it" },
    { flags: "--base-uri <iri>", help: "with --frame, what a relative @id is relative to" },
    { flags: "--fix", help: "first mend slips of form in the files, and list each edit" },
    { flags: "--detect", help: "list the profiles that a record could declare and does not" },
    { flags: "--each", help: "take the items of a top-level array as records" },
    { flags: "--jobs <n>", help: "threads for a long run (default: one for each core)", range: [1, 256] },
    { flags: "-v, --verbose", help: "with --shacl, show every warning in full" },
    { flags: "--json", help: "print one line of JSON for each record" },
  ],
  examples: [
    ["bblocks validate record.json", "check one record"],
    ["bblocks validate record.json --fix", "mend its slips of form, and see what remains"],
    ["bblocks validate --frame page.html catalog.ttl", "check records in other spellings"],
    ["bblocks validate --dir harvest --summary", "see what is most often wrong in a harvest"],
    ['bblocks validate "export/*.jsonl.gz" --json', "print a line of JSON for each record of these files"],
  ],
  async run({ args, flags, common, terminal }) {
    if (args.length === 0 && !flags.dir)
      throw usageError("there is nothing to validate", "give files, --dir DIR, or - for stdin");
    const { validateRecords } = await import("../../api/validate.js");
    const { showClosing, showRecord, summaryLines } = await import("../show/validate.js");
    const { showRepairs } = await import("../show/repairs.js");
    const isBrief = flags.shacl === true && !flags.verbose;
    const seen = { records: 0, invalid: 0, mended: 0, repairs: 0 };
    let closed: Error | undefined;
    process.stdout.once("error", (cause) => {
      closed = cause;
    });
    const onRecord = async (record: RecordResult): Promise<void> => {
      seen.invalid += Number(!record.valid);
      seen.mended += Number(!!record.repairs?.length);
      seen.repairs += record.repairs?.length ?? 0;
      // The input may be endless, and nobody reads the rest.
      if (closed) throw closed;
      if (flags.json) {
        const diagnostics = record.diagnostics.map(diagnosticToJson);
        const repairs = record.repairs?.map(diagnosticToJson);
        await terminal.write(`${JSON.stringify({ ...record, repairs, diagnostics })}\n`);
      } else {
        if (record.repairs) showRepairs(record.repairs, terminal);
        if (!flags.summary) await showRecord(record, isBrief, terminal);
      }
      if (flags.json || flags.summary) terminal.annotate(record.diagnostics);
      terminal.progress(`${count(++seen.records, "record")}, ${seen.invalid} invalid: ${record.file}`);
      if (flags.shacl && seen.records === LONG_RUN) await keepHeapSmall();
    };
    const { jobs = availableParallelism() } = flags;
    const result = await validateRecords({ ...common, ...flags, jobs, files: args, onRecord }).catch((thrown) => {
      if (thrown !== closed) throw thrown;
    });
    if (!result) {
      terminal.note(`the output was closed, so the check stopped after ${count(seen.records, "record")}`);
      return seen.invalid > 0 ? 1 : 2;
    }
    showClosing(result.diagnostics, isBrief, terminal);
    for (const line of flags.summary ? summaryLines(result) : []) {
      if (flags.json) terminal.note(line);
      else terminal.print(line);
    }
    const { valid, invalid } = result;
    if (flags.fix && !flags.json)
      terminal.summary(`${count(seen.repairs, "slip")} mended in ${count(seen.mended, "record")}`);
    if (!flags.json) terminal.summary(`${count(valid + invalid, "record")}: ${valid} valid, ${invalid} invalid`);
    if (result.diagnostics.some(isError)) return 2;
    return invalid > 0 ? 1 : 0;
  },
};
