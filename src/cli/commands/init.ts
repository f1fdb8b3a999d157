import { printable } from "../../diagnostics/format.js";
import { relativePath } from "../../source/paths.js";
import type { CommandSpec } from "../command.js";
import { listFiles } from "../show/created-files.js";

export const initCommand: CommandSpec<{ from?: string }> = {
  usage: "init [dir]",
  summary: "make a register, or add to one what it lacks; overwrites nothing",
  options: [{ flags: "--from <source>", help: "the git URL or tarball that package.json installs bblocks-kit from" }],
  examples: [
    ["bblocks init my-register", "start a register with one block, npm scripts and a GitHub workflow"],
    ["bblocks init", "add the scripts and the workflow to the register in this folder"],
  ],
  async run({ args: [dir], flags, common, terminal }) {
    const { initRegister } = await import("../../api/init.js");
    const result = await initRegister({ ...common, ...flags, dir });
    listFiles(terminal, result);
    terminal.report(result.diagnostics);
    const folder = printable(relativePath(process.cwd(), result.root) || "this folder");
    if (result.created.length + result.updated.length === 0) terminal.summary(`Nothing to add in ${folder}.`);
    else if (result.block === undefined)
      terminal.summary(`Next, in ${folder}: \`bblocks build\`, then \`bblocks audit\`.`);
    else terminal.summary(`Next, in ${folder}: edit ${result.block} or run \`bblocks new\`, then \`bblocks build\`.`);
    return 0;
  },
};
