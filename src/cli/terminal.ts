import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { formatDiagnostic, type Paint, painter, printable } from "../diagnostics/format.js";

const PROGRESS_INTERVAL_MS = 100;

function painterFor(stream: NodeJS.WriteStream): Paint {
  return painter(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

/** Results go to stdout; diagnostics and progress go to stderr. `--quiet` keeps results and errors. */
export class Terminal {
  private progressAt = 0;

  constructor(readonly quiet: boolean) {}

  /** Colours text for stdout. */
  get paint(): Paint {
    return painterFor(process.stdout);
  }

  /** A result, as it is. Resolves once stdout can take more, which keeps a long run's memory flat. */
  async write(text: string): Promise<void> {
    this.clearProgress();
    if (!process.stdout.write(text)) await new Promise((resolve) => process.stdout.once("drain", resolve));
  }

  /** One line of a result. */
  print(line: string): void {
    this.clearProgress();
    process.stdout.write(`${line}\n`);
  }

  /** A line on stdout that sums a run up. */
  summary(line: string): void {
    if (!this.quiet) this.print(line);
  }

  /** A line on stderr, which is no result. */
  note(line: string): void {
    this.clearProgress();
    if (!this.quiet) process.stderr.write(`${line}\n`);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const shown = this.quiet ? diagnostics.filter(isError) : diagnostics;
    if (shown.length === 0) return;
    this.clearProgress();
    const paint = painterFor(process.stderr);
    process.stderr.write(shown.map((diagnostic) => `${formatDiagnostic(diagnostic, paint)}\n`).join(""));
  }

  /** A line that the next one replaces. Only a terminal shows it, and not more often than it can be read. */
  progress(line: string): void {
    if (this.quiet || !process.stderr.isTTY || Date.now() - this.progressAt < PROGRESS_INTERVAL_MS) return;
    this.progressAt = Date.now();
    process.stderr.write(`\r\u001b[K${printable(line).slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  clearProgress(): void {
    if (this.progressAt > 0) process.stderr.write("\r\u001b[K");
    this.progressAt = 0;
  }
}
