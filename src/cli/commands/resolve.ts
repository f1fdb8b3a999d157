import type { ResolveOptions } from "../../api/resolve.js";
import { usageError } from "../../diagnostics/diagnostic.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { reportWritten } from "../show/written.js";

interface Flags extends Pick<ResolveOptions, "merge" | "allowUnresolved"> {
  file?: string;
  all?: boolean;
  output?: string;
  flattenAllof?: boolean;
  structured?: boolean;
}

export const resolveCommand: CommandSpec<Flags> = {
  usage: "resolve [name]",
  summary: "print a schema with its references resolved, or write all blocks'",
  options: [
    { flags: "--file <file>", help: "resolve any schema file; needs no register" },
    { flags: "--all", help: "write each block's schema beside its source" },
    { flags: "-o, --output <file>", help: "write to this file instead of stdout" },
    { flags: "--flatten-allof", help: "merge allOf into one schema" },
    { flags: "--structured", help: "merge allOf, and keep shared types as named $defs" },
    { flags: "--merge <rule>", help: "how two schemas of one property merge", choices: ["strict", "override"] },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks resolve person --flatten-allof", "print one block, merged"],
    ["bblocks resolve --all --structured", "write every <name>StructuredSchema.json"],
  ],
  async run({ args: [name], flags, common, terminal }) {
    const { file, all, output, merge, allowUnresolved } = flags;
    if ([name, file, all].filter((it) => it !== undefined).length !== 1) {
      throw usageError("give one of a block's name, --file or --all");
    }
    if (all && output !== undefined) throw usageError("--all writes beside each source, so it takes no --output");
    const shape = flags.structured ? "structured" : flags.flattenAllof ? "flat" : undefined;
    const options = { ...common, shape, merge, allowUnresolved, output } as const;
    const { resolveAll, resolveBlock, resolveFile } = await import("../../api/resolve.js");
    if (all) {
      reportWritten(terminal, await resolveAll(options));
      return 0;
    }
    const { text, diagnostics } = await (file === undefined
      ? resolveBlock(name as string, options)
      : resolveFile(file, options));
    terminal.report(diagnostics);
    if (output === undefined) await terminal.write(text);
    return 0;
  },
};
