import { isError } from "../../diagnostics/diagnostic.js";
import type { CommandSpec } from "../command.js";

interface Flags {
  count?: number;
  seed?: number;
  minimal?: boolean;
  invalid?: boolean;
}

export const sampleCommand: CommandSpec<Flags> = {
  usage: "sample <name>",
  summary: "make records from a block's schema or a schema file, one a line",
  options: [
    { flags: "--count <n>", help: "how many records (default: 1)", range: [1, 100_000] },
    { flags: "--seed <n>", help: "the same seed gives the same records (default: 1)", range: [0, 2 ** 32 - 1] },
    { flags: "--minimal", help: "only what the schema demands" },
    { flags: "--invalid", help: "records with exactly one fault each, which is named on stderr" },
  ],
  examples: [
    ["bblocks sample person --minimal", "the least record that passes"],
    ["bblocks sample person --count 100 --invalid", "test data for a validator"],
  ],
  async run({ args: [name = ""], flags, common, terminal }) {
    const { sampleBlock, sampleSchema } = await import("../../api/sample.js");
    const { previewJson, stringifyJson } = await import("../../json/stringify.js");
    const { isFile } = await import("../../source/read-file.js");
    const isSchema = /^https?:\/\//.test(name) || (isFile(name) && !name.endsWith("bblock.json"));
    const { records, diagnostics } = await (isSchema ? sampleSchema : sampleBlock)(name, { ...common, ...flags });
    const isForEyes = process.stdout.isTTY && records.length === 1;
    for (const record of records) {
      await terminal.write(isForEyes ? stringifyJson(record) : `${previewJson(record, Number.POSITIVE_INFINITY)}\n`);
    }
    terminal.report(diagnostics);
    return diagnostics.some(isError) ? 1 : 0;
  },
};
