import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Terminal } from "../terminal.js";

/** A line for each edit of `--fix`. `--quiet` keeps them, since no edit is made in silence. */
export function showRepairs(repairs: Diagnostic[], terminal: Terminal): void {
  for (const { file = "", line, message } of repairs)
    terminal.print(printable(`MENDED ${describePlace({ file, line })} ${message}`));
}
