import type { BuildResult } from "../../api/build/index.js";
import type { WatchOptions } from "../../api/build/watch.js";
import type { WriteResult } from "../../api/shared/write-generated.js";
import { count } from "../../diagnostics/format.js";
import type { Terminal } from "../terminal.js";

/** Shows the warnings, then how many files changed. */
export function reportWritten(terminal: Terminal, { written, unchanged, diagnostics }: WriteResult, lead = ""): void {
  terminal.report(diagnostics);
  terminal.summary(`${lead}${count(written.length, "file")} written, ${unchanged.length} unchanged`);
}

export function reportBuilt(terminal: Terminal, result: BuildResult): void {
  const skipped = result.skipped.length > 0 ? ` (${result.skipped.length} more skipped for their errors)` : "";
  reportWritten(terminal, result, `${count(result.blocks.length, "block")}${skipped}: `);
}

/** The callbacks of a command that rebuilds on each change. */
export function reportRebuilds(terminal: Terminal): Pick<WatchOptions, "onBuild" | "onError"> {
  return {
    onBuild: (result) => reportBuilt(terminal, result),
    onError({ diagnostics }) {
      terminal.report(diagnostics);
      terminal.note("The build failed; waiting for the next change.");
    },
  };
}
