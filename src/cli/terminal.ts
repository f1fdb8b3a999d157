import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { formatDiagnostic, type Paint, painter, printable } from "../diagnostics/format.js";
import { Annotations, defused, defusedData, isGitHubActions } from "./annotations.js";

const PROGRESS_INTERVAL_MS = 100;

function painterFor(stream: NodeJS.WriteStream): Paint {
  return painter(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

interface AnnotateOptions {
  /** The register's, where the command finds it in its own way. */
  root?: string;
  withNotes?: boolean;
  stream?: NodeJS.WriteStream;
}

/** Results go to stdout; diagnostics and progress go to stderr. `--quiet` keeps results and errors. */
export class Terminal {
  private progressAt = 0;

  private readonly annotations: Annotations | undefined;

  /** @param register the options that tell its root, which the places of diagnostics are relative to */
  constructor(
    readonly quiet: boolean,
    { root, sources }: { root?: string; sources?: string } = {},
  ) {
    this.annotations = isGitHubActions() ? new Annotations({ root, sources }) : undefined;
  }

  private safe(text: string): string {
    return this.annotations ? defused(text) : text;
  }

  /** Colours text for stderr. */
  get paintNote(): Paint {
    return painterFor(process.stderr);
  }

  /** Colours text for stdout. */
  get paint(): Paint {
    return painterFor(process.stdout);
  }

  /**
   * A result. Resolves once stdout can take more, which keeps a long run's memory flat.
   * @param kind "data" is JSON or RDF, whose meaning has to stay the same
   */
  async write(text: string, kind: "data" | "prose" = "data"): Promise<void> {
    this.clearProgress();
    const safe = kind === "data" && this.annotations ? defusedData(text) : this.safe(text);
    if (!process.stdout.write(safe)) await new Promise((resolve) => process.stdout.once("drain", resolve));
  }

  /** One line of a result. */
  print(line: string): void {
    this.clearProgress();
    process.stdout.write(this.safe(`${line}\n`));
  }

  /** A line on stdout that sums a run up. */
  summary(line: string): void {
    if (!this.quiet) this.print(line);
  }

  /** A line on stderr, which is no result. */
  note(line: string): void {
    this.clearProgress();
    if (!this.quiet) process.stderr.write(this.safe(`${line}\n`));
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const shown = this.quiet ? diagnostics.filter(isError) : diagnostics;
    if (shown.length === 0) return;
    this.clearProgress();
    const paint = this.paintNote;
    process.stderr.write(this.safe(shown.map((diagnostic) => `${formatDiagnostic(diagnostic, paint)}\n`).join("")));
    this.annotate(shown);
  }

  /**
   * Under GitHub Actions, puts each fault on its line, once. `report` does so too; call this for those that it is not given.
   * The runner reads both streams, so JSON on stdout can stay JSON.
   */
  annotate(
    diagnostics: readonly Diagnostic[],
    { root, withNotes, stream = process.stderr }: AnnotateOptions = {},
  ): void {
    if (!this.annotations) return;
    if (root !== undefined) this.annotations.register.root = root;
    const text = this.annotations.textOf(diagnostics.filter(({ severity }) => withNotes || severity !== "info"));
    if (text) stream.write(text);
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
