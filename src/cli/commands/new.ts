import { printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { listFiles } from "../show/created-files.js";

export const newCommand: CommandSpec<{ profile?: boolean; of?: string[]; from?: string }> = {
  usage: "new <path>",
  summary: "make a block or a profile, with all its files",
  options: [
    { flags: "--profile", help: "make a profile, which composes blocks" },
    { flags: "--of <name>", help: "a block that the profile composes (repeatable)", repeatable: true },
    { flags: "--from <file>", help: "convert a file of the EDR profile builder into an api block" },
  ],
  examples: [
    ["bblocks new types/instrument", "make _sources/types/instrument"],
    ["bblocks new profiles/survey --profile --of core --of provenance", "make a profile of two blocks"],
    ["bblocks new apis/gauges --from gauges.yaml", "convert a service profile, once"],
  ],
  async run({ args: [path = ""], flags, common, terminal }) {
    const { newBlock } = await import("../../api/new.js");
    const result = await newBlock(path, { ...common, ...flags });
    listFiles(terminal, result);
    terminal.report(result.diagnostics);
    const { block, isProfile, composes } = result;
    if (flags.from !== undefined) {
      terminal.summary(printable(`Made the api block ${block}. \`bblocks openapi ${block}\` writes its document.`));
      return 0;
    }
    const parts = composes.length > 0 ? `, of ${composes.join(", ")}` : "";
    const made = `Made the ${isProfile ? "profile" : "block"} ${block}${parts}`;
    terminal.summary(printable(`${made}. Edit its schema.yaml, then run \`bblocks build\`.`));
    return 0;
  },
};
