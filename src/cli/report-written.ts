import type { WriteResult } from "../api/write-generated.js";
import { count } from "../diagnostics/format.js";
import type { Terminal } from "./terminal.js";

/** Shows the warnings, then how many files changed. */
export function reportWritten(terminal: Terminal, { written, unchanged, diagnostics }: WriteResult, lead = ""): void {
  terminal.report(diagnostics);
  terminal.summary(`${lead}${count(written.length, "file")} written, ${unchanged.length} unchanged`);
}
