import type { TreeOptions } from "../../api/tree.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { reportExported, SHEET_OPTIONS, showProgress } from "../shared/export-options.js";

export const treeCommand: CommandSpec<Omit<TreeOptions, "layout"> & { layout?: "1" | "2" }> = {
  usage: "tree [name|path]",
  summary: "add a block's property tree to its workbook, or print it",
  options: [
    { flags: "--layout <n>", help: "2 writes propertyTree_2 (default), 1 the older propertyTree", choices: ["1", "2"] },
    {
      flags: "--depth <n>",
      help: "levels of properties (default: 6, and a very long tree is folded into links)",
      range: [1, 100],
    },
    { flags: "--text", help: "print the tree, and write no workbook" },
    ...SHEET_OPTIONS,
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks tree --profile all", "add the sheet propertyTree_2 to each profile's workbook"],
    ["bblocks tree person --text --depth 2", "print two levels"],
  ],
  async run({ args: [name], flags, common, terminal }) {
    const { writeTree } = await import("../../api/tree.js");
    const result = await writeTree({
      ...common,
      ...flags,
      ...showProgress(terminal),
      name,
      layout: flags.layout === "1" ? 1 : 2,
    });
    if (result.text === undefined) reportExported(terminal, result);
    else {
      terminal.report(result.diagnostics);
      await terminal.write(result.text, "prose");
    }
    return 0;
  },
};
