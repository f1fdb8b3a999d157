#!/usr/bin/env node
import { CommanderError } from "commander";
import { BblocksError, error, isError } from "../diagnostics/diagnostic.js";
import { count } from "../diagnostics/format.js";
import { createProgram } from "./program.js";
import { Terminal } from "./terminal.js";

const program = createProgram();

function fail(thrown: unknown): void {
  process.exitCode = thrown instanceof CommanderError && thrown.exitCode === 0 ? 0 : 2;
  if (thrown instanceof CommanderError) return;
  const terminal = new Terminal(program.opts().quiet === true, program.opts());
  if (thrown instanceof BblocksError) {
    // Errors come last, where the eye lands.
    const errors = thrown.diagnostics.filter(isError);
    terminal.report([...thrown.diagnostics.filter((it) => !isError(it)), ...errors]);
    if (errors.length > 1) terminal.note(count(errors.length, "error"));
    return;
  }
  const hint = "this is a fault in bblocks-kit; BBLOCKS_DEBUG=1 shows where";
  terminal.report([error("internal", thrown instanceof Error ? thrown.message : String(thrown), { hint })]);
  if (process.env.BBLOCKS_DEBUG) console.error(thrown);
}

process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code !== "EPIPE") {
    fail(new BblocksError(error("write-failed", `the output cannot be written: ${message}`)));
    process.exit();
  }
  // A reader such as `head` has seen enough. The work goes on unseen, so that the exit code is still its own.
  process.stdout.write = () => true;
  process.stdout.emit("drain");
});
// With nobody to read the diagnostics, the work still has to be finished.
process.stderr.on("error", () => undefined);
process.on("uncaughtException", (thrown) => {
  fail(thrown);
  process.exit();
});

program.parseAsync().catch(fail);
// Work that never came to its end is no success. Set any earlier, this would be the exit code of `help` too.
process.exitCode = 2;
