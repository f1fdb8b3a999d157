import type { ExamplesResult } from "../../api/examples.js";
import type { BaselineComparison, ExampleResult } from "../../check/examples/result.js";
import { type Diagnostic, diagnosticToJson, isError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Terminal } from "../terminal.js";
import { reportGrouped } from "./grouped.js";
import { showRepairs } from "./repairs.js";

const MAX_FAULTS_EACH = 5;

const isUnchecked = ({ passed, diagnostics }: ExampleResult): boolean =>
  passed && diagnostics.some(({ code }) => code === "not-checked");
const failsAsExpected = (result: ExampleResult): boolean => result.passed && result.requireFail && !isUnchecked(result);
/** All that there is to say of a test that fails as expected: that it does so by accident. */
const doubtsAbout = ({ diagnostics }: ExampleResult): Diagnostic[] =>
  diagnostics.filter(({ code }) => code === "expected-failure");

function summaryOf(results: ExampleResult[]): string {
  const amount = (test: (result: ExampleResult) => boolean): number => results.filter(test).length;
  const [failed, skipped, expected] = [amount(({ passed }) => !passed), amount(isUnchecked), amount(failsAsExpected)];
  const shown = results.flatMap((result) => (failsAsExpected(result) ? [] : (result.shacl ?? [])));
  const totals = (["violation", "warning", "info"] as const).flatMap((level) => {
    const total = shown.reduce((sum, counts) => sum + counts[`${level}s`], 0);
    return total > 0 ? count(total, level) : [];
  });
  return [
    `${count(results.length, "example")}: ${results.length - failed - skipped} passed`,
    expected > 0 ? ` (${expected} by failing as expected)` : "",
    `, ${failed} failed`,
    skipped > 0 ? `, ${skipped} not checked` : "",
    totals.length > 0 ? `; SHACL: ${totals.join(", ")}` : "",
  ].join("");
}

function baselineLines({ file, known, added, gone }: BaselineComparison, isUpdated: boolean): string[] {
  const goneCount = gone.reduce((sum, it) => sum + it.count, 0);
  const counts = `${count(known.length, "known fault")}, ${added.length} new, ${goneCount} gone`;
  const advice = isUpdated ? "; it is up to date now" : goneCount > 0 ? "; --update-baseline takes those out" : "";
  const lines = gone.map((it) => `GONE ${it.file}: ${it.message}${it.count > 1 ? ` (${it.count} times)` : ""}`);
  return [...lines, `${file}: ${counts}${advice}`].map(printable);
}

export interface ExamplesView {
  verbose?: boolean;
  json?: boolean;
  strict?: boolean;
  updateBaseline?: boolean;
}

/** The faults that fail nothing, since the baseline lists them. */
export function excusedOf({ baseline }: ExamplesResult, { updateBaseline }: ExamplesView): Set<Diagnostic> {
  return new Set(baseline && [...baseline.known, ...(updateBaseline ? baseline.added : [])]);
}

class Display {
  private readonly excused: Set<Diagnostic>;

  constructor(
    private readonly outcome: ExamplesResult,
    private readonly view: ExamplesView,
    private readonly terminal: Terminal,
  ) {
    this.excused = excusedOf(outcome, view);
  }

  private readonly fails = (it: Diagnostic): boolean =>
    !this.excused.has(it) &&
    (isError(it) || (!!this.view.strict && it.severity === "warning" && it.code === "shacl-result"));

  private readonly isAdvice = (it: Diagnostic): boolean => !this.excused.has(it) && !this.fails(it);

  private isKnown({ diagnostics }: ExampleResult): boolean {
    return diagnostics.some((it) => this.excused.has(it)) && !diagnostics.some(this.fails);
  }

  private verdictLine(result: ExampleResult): string {
    const [{ paint }, name] = [this.terminal, printable(`${result.block}/${result.name}`)];
    if (!result.passed) return `${this.isKnown(result) ? paint("warning", "KNOWN") : paint("error", "FAIL")} ${name}`;
    if (isUnchecked(result)) return `${paint("dim", "SKIP")} ${name}`;
    return `${paint("good", "PASS")} ${name}${result.requireFail ? " (fails as expected)" : ""}`;
  }

  private get unexpected(): Diagnostic[] {
    const { results, diagnostics } = this.outcome;
    return [
      ...diagnostics,
      ...results.flatMap((result) => (failsAsExpected(result) ? doubtsAbout(result) : result.diagnostics)),
    ];
  }

  async json(): Promise<void> {
    const { results, diagnostics, baseline, repairs } = this.outcome;
    const listed = (found: Diagnostic[]) => found.map(diagnosticToJson);
    const json = {
      results: results.map((result) => ({ ...result, diagnostics: listed(result.diagnostics) })),
      diagnostics: listed(diagnostics),
      ...(repairs && { repairs: listed(repairs) }),
      ...(baseline && {
        baseline: {
          known: baseline.known.length,
          added: listed(baseline.added),
          gone: baseline.gone.map((it) => ({ ...it })),
        },
      }),
    };
    this.terminal.report(diagnostics.filter((it) => !isError(it)));
    await this.terminal.write(stringifyJson(json));
    this.terminal.report(diagnostics.filter(this.fails));
    this.terminal.annotate(this.unexpected.filter((it) => !this.excused.has(it)));
  }

  /** An error that fails nothing is shown as a note. */
  everything(): void {
    const { outcome, terminal } = this;
    const asNote = (it: Diagnostic): Diagnostic => ({ ...it, severity: "info" });
    const eased = (found: Diagnostic[]): Diagnostic[] => found.map((it) => (this.excused.has(it) ? asNote(it) : it));
    terminal.report(eased(outcome.diagnostics.filter((it) => !this.fails(it))));
    for (const result of outcome.results) {
      terminal.print(this.verdictLine(result));
      terminal.report(
        failsAsExpected(result)
          ? [...result.diagnostics.filter(isError).map(asNote), ...doubtsAbout(result)]
          : eased(result.diagnostics),
      );
    }
    terminal.report(outcome.diagnostics.filter(this.fails));
  }

  failuresThenAdvice(): void {
    const { outcome, terminal } = this;
    terminal.report(outcome.diagnostics.filter(this.fails));
    for (const result of outcome.results.filter((it) => !it.passed && !this.isKnown(it))) {
      const faults = result.diagnostics.filter(this.fails);
      terminal.print(this.verdictLine(result));
      terminal.report(faults.slice(0, MAX_FAULTS_EACH));
      terminal.annotate(faults);
      if (faults.length > MAX_FAULTS_EACH)
        terminal.note(`  and ${faults.length - MAX_FAULTS_EACH} more, which -v shows`);
    }
    reportGrouped(this.unexpected.filter(this.isAdvice), terminal);
  }
}

export async function showExamples(outcome: ExamplesResult, view: ExamplesView, terminal: Terminal): Promise<void> {
  const display = new Display(outcome, view, terminal);
  if (view.json) return display.json();
  showRepairs(outcome.repairs ?? [], terminal);
  if (view.verbose) display.everything();
  else display.failuresThenAdvice();
  if (outcome.repairs) terminal.summary(`${count(outcome.repairs.length, "slip")} mended`);
  terminal.summary(summaryOf(outcome.results));
  for (const line of outcome.baseline ? baselineLines(outcome.baseline, !!view.updateBaseline) : [])
    terminal.summary(line);
}
