import type { FramedResult, FrameOptions } from "../../api/frame.js";
import { diagnosticToJson, isError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";

type Flags = Pick<
  FrameOptions,
  "profile" | "output" | "fix" | "each" | "baseUri" | "termcodeFallback" | "fetchContexts"
> & { json?: boolean };

export const frameCommand: CommandSpec<Flags> = {
  usage: "frame <files...>",
  summary: "write the records of any JSON-LD, Turtle, N-Quads or HTML as their profile's JSON",
  options: [
    { flags: "-p, --profile <name>", help: "the block to write them for (default: the profile that each declares)" },
    { flags: "-o, --output <file>", help: "write this file, once every record is framed" },
    { flags: "--fix", help: "mend slips of form in what is written, and list each repair" },
    { flags: "--each", help: "take each item of a top-level array as a graph of its own" },
    { flags: "--base-uri <iri>", help: "what a relative @id is relative to (default: it stays relative)" },
    { flags: "--termcode-fallback", help: "find the profile by the record's term code, where its URIs do not tell" },
    { flags: "--fetch-contexts", help: "fetch a @context that a record names" },
    { flags: "--json", help: "print one line of JSON for each record, with its verdict" },
  ],
  examples: [
    ["bblocks frame page.html", "print the record that a saved page holds"],
    ["bblocks frame catalog.ttl --fix -o records.jsonl", "write each record on a line, with its slips mended"],
  ],
  async run({ args, flags, common, terminal }) {
    const { frameRecords } = await import("../../api/frame.js");
    const { RecordPrinter, stringifyLine } = await import("../../records/record-printer.js");
    const printer = new RecordPrinter();
    const onRecord = async (result: FramedResult): Promise<void> => {
      const { record, profile, diagnostics } = result;
      if (flags.json) {
        terminal.annotate(diagnostics);
        return terminal.write(stringifyLine({ ...result, diagnostics: diagnostics.map(diagnosticToJson) }));
      }
      // A file that cannot be opened is reported at the end, with the other reasons for exit code 2.
      terminal.report(diagnostics.filter(({ code }) => !code.startsWith("file-") || profile));
      if (record !== null && flags.output === undefined) await terminal.write(printer.add(record));
    };
    const { valid, invalid, failed, isWritten, diagnostics } = await frameRecords({
      ...common,
      ...flags,
      files: args,
      onRecord,
    });
    await terminal.write(printer.end());
    terminal.report(diagnostics);
    const code = diagnostics.some(isError) ? 2 : invalid + failed > 0 ? 1 : 0;
    const file =
      flags.output === undefined ? "" : `; ${printable(flags.output)} ${isWritten ? "written" : "is not written"}`;
    const counts = `${valid} valid, ${invalid} invalid${failed > 0 ? `, ${failed} not framed` : ""}`;
    if (file || (code !== 0 && !flags.json))
      terminal.note(`${count(valid + invalid + failed, "record")}: ${counts}${file}`);
    return code;
  },
};
