import { usageError } from "../../diagnostics/diagnostic.js";
import type { CommandSpec } from "../command.js";

interface Flags {
  filter?: string;
  json?: boolean;
  markdown?: boolean;
  strict?: boolean;
  allowVersioned?: boolean;
  verbose?: boolean;
}

export const diffCommand: CommandSpec<Flags> = {
  usage: "diff <old> [new]",
  summary: "say what a change breaks, with a record that proves it",
  options: [
    { flags: "-f, --filter <text>", help: "only the blocks whose path holds this text" },
    { flags: "--json", help: "print every block's verdict, witness and changes as JSON" },
    { flags: "--markdown", help: "print the report for a pull request" },
    { flags: "--strict", help: "additive and unknown fail too" },
    { flags: "--allow-versioned", help: "a break passes where the block's major version or conformance URI changed" },
    { flags: "-v, --verbose", help: "show each change by itself, with its whole witness" },
  ],
  examples: [
    ["bblocks diff HEAD", "what your uncommitted edits break"],
    ["bblocks diff origin/main HEAD --markdown", "compare two revisions"],
    ["bblocks diff origin/main --allow-versioned", "let a break pass that a new major version announces"],
    ["bblocks diff https://example.org/my-register/", "compare with what is published"],
    ["bblocks diff old.json new.json", "compare two schema files"],
  ],
  async run({ args: [before = "", after], flags, common, terminal }) {
    if (flags.json && flags.markdown) throw usageError("--json and --markdown do not go together");
    const { diff } = await import("../../api/diff/index.js");
    const { showDiff } = await import("../show/diff.js");
    const { filter, strict, allowVersioned } = flags;
    const result = await diff(before, after, { ...common, filter, strict, allowVersioned });
    await showDiff(result, terminal, flags.json ? "json" : flags.markdown ? "markdown" : "text", flags.verbose);
    return result.passed ? 0 : 1;
  },
};
