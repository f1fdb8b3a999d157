import type { UpliftOptions } from "../../api/uplift.js";
import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";

type Flags = Pick<
  UpliftOptions,
  "profile" | "format" | "output" | "baseUri" | "each" | "termcodeFallback" | "fetchContexts"
>;

function formatOf(output = ""): Flags["format"] {
  return /\.json(ld)?$/i.test(output) ? "jsonld" : /\.n[qt]$/i.test(output) ? "nquads" : "turtle";
}

export const upliftCommand: CommandSpec<Flags> = {
  usage: "uplift <files...>",
  summary: "turn records into RDF, each by the context and the uplift steps of its profile",
  options: [
    {
      flags: "-p, --profile <name>",
      help: "the block that the records follow (default: the profile that each declares)",
    },
    {
      flags: "--format <format>",
      help: "what to write (default: by the output's name, or turtle)",
      choices: ["turtle", "jsonld", "nquads"],
    },
    { flags: "-o, --output <file>", help: "write this file, once every record has become RDF" },
    { flags: "--base-uri <iri>", help: "what a relative @id is relative to (default: file:///)" },
    { flags: "--each", help: "take each item of a top-level array as a record" },
    { flags: "--termcode-fallback", help: "find the profile by the record's term code, where its URIs do not tell" },
    { flags: "--fetch-contexts", help: "fetch a @context that a record names" },
  ],
  examples: [
    ["bblocks uplift record.json", "print it as Turtle"],
    ["bblocks uplift harvest.jsonl -p dataset --format nquads > harvest.nq", "for a triple store"],
  ],
  async run({ args, flags, common, terminal }) {
    const { upliftRecords } = await import("../../api/uplift.js");
    const { uplifted, failed, isIncomplete, diagnostics } = await upliftRecords({
      ...common,
      ...flags,
      files: args,
      format: flags.format ?? formatOf(flags.output),
      onText: (text) => terminal.write(text),
      onDiagnostics: (found) => terminal.report(found),
    });
    terminal.report(diagnostics);
    const code = isIncomplete ? 2 : failed > 0 ? 1 : 0;
    const file =
      flags.output === undefined ? "" : `; ${printable(flags.output)} ${code === 0 ? "written" : "is not written"}`;
    if (file || code !== 0) terminal.note(`${count(uplifted, "record")} uplifted, ${failed} failed${file}`);
    return code;
  },
};
