import { usageError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { tuneForShortRun } from "../shared/v8-flags.js";
import { reportBuilt, reportRebuilds } from "../show/written.js";

interface Flags {
  check?: boolean;
  watch?: boolean;
  keepGoing?: boolean;
  filter?: string;
  allowUnresolved?: boolean;
}

export const buildCommand: CommandSpec<Flags> = {
  usage: "build",
  summary: "generate every block's schemas, the forms and register.json",
  options: [
    { flags: "--check", help: "write nothing; name each stale or missing file, and exit 1" },
    { flags: "--watch", help: "rebuild what each saved file affects" },
    { flags: "-f, --filter <text>", help: "only blocks whose path holds this text" },
    { flags: "--keep-going", help: "write every block that is sound; still exit 2 for the others" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks build", "regenerate before a commit"],
    ["bblocks build --check", "fail in CI when somebody forgot to"],
  ],
  async run({ flags, common, terminal }) {
    if (flags.watch) {
      if (flags.check) throw usageError("--check and --watch do not go together");
      const { watchBuild } = await import("../../api/build/watch.js");
      // An editor's task clears its list of problems at this line.
      const onStart = (): void => terminal.note("Building…");
      await watchBuild({ ...common, ...flags, ...reportRebuilds(terminal), onStart });
      terminal.note("Watching for changes. Ctrl+C stops.");
      return 0;
    }
    const { build } = await import("../../api/build/index.js");
    tuneForShortRun();
    const result = await build({ ...common, ...flags });
    if (!flags.check) {
      reportBuilt(terminal, result);
      return result.skipped.length > 0 ? 2 : 0;
    }
    const { stale, missing, unchanged, diagnostics } = result;
    terminal.report(diagnostics);
    const isFresh = stale.length + missing.length === 0;
    const behind = `, ${stale.length} stale, ${missing.length} missing; run \`bblocks build\``;
    terminal.summary(`${count(unchanged.length, "file")} up to date${isFresh ? "" : behind}`);
    return result.skipped.length > 0 ? 2 : isFresh ? 0 : 1;
  },
};
