import { printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { listFiles } from "../show/created-files.js";

export const newCommand: CommandSpec<{ profile?: boolean; of?: string[] }> = {
  usage: "new <path>",
  summary: "make a block or a profile, with all its files",
  options: [
    { flags: "--profile", help: "make a profile, which composes blocks" },
    { flags: "--of <name>", help: "a block that the profile composes (repeatable)", repeatable: true },
  ],
  examples: [
    ["bblocks new types/instrument", "make _sources/types/instrument"],
    ["bblocks new profiles/survey --profile --of core --of provenance", "make a profile of two blocks"],
  ],
  async run({ args: [path = ""], flags, common, terminal }) {
    const { newBlock } = await import("../../api/new.js");
    const result = await newBlock(path, { ...common, ...flags });
    listFiles(terminal, result);
    terminal.report(result.diagnostics);
    const { block, isProfile, composes } = result;
    const parts = composes.length > 0 ? `, of ${composes.join(", ")}` : "";
    const made = `Made the ${isProfile ? "profile" : "block"} ${block}${parts}`;
    terminal.summary(printable(`${made}. Edit its schema.yaml, then run \`bblocks build\`.`));
    return 0;
  },
};
