import type { ExampleResult } from "../../api/examples.js";
import { diagnosticToJson, isError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import type { CommandSpec } from "../command.js";
import type { Terminal } from "../terminal.js";

interface Flags {
  verbose?: boolean;
  filter?: string;
  shacl: boolean;
  strict?: boolean;
  formats?: boolean;
  json?: boolean;
  junit?: string;
}

export const FORMATS = { flags: "--formats", help: "also check `format`, such as uri and date" };

const isUnchecked = ({ passed, diagnostics }: ExampleResult): boolean =>
  passed && diagnostics.some(({ code }) => code === "not-checked");
const failsAsExpected = (result: ExampleResult): boolean => result.passed && result.requireFail && !isUnchecked(result);

function verdictLine(result: ExampleResult, { paint }: Terminal): string {
  const name = printable(`${result.block}/${result.name}`);
  if (!result.passed) return `${paint("error", "FAIL")} ${name}`;
  if (isUnchecked(result)) return `${paint("dim", "SKIP")} ${name}`;
  return `${paint("good", "PASS")} ${name}${result.requireFail ? " (fails as expected)" : ""}`;
}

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

export const examplesCommand: CommandSpec<Flags> = {
  usage: "examples",
  summary: "check every block's examples and tests against its schema and shapes",
  options: [
    { flags: "-v, --verbose", help: "list each example, and why each negative test fails" },
    { flags: "-f, --filter <text>", help: "only blocks whose path holds this text; writes no report" },
    { flags: "--no-shacl", help: "check JSON Schema only" },
    { flags: "--strict", help: "let a SHACL Warning fail too" },
    FORMATS,
    { flags: "--json", help: "print the results as JSON" },
    { flags: "--junit <file>", help: "also write JUnit XML, for CI" },
  ],
  examples: [
    ["bblocks examples", "check them all, and write build/tests/report.html"],
    ["bblocks examples -f person -v", "see each example of the block that you are editing"],
  ],
  async run({ flags, common, terminal }) {
    const { validateExamples } = await import("../../api/examples.js");
    const { results, diagnostics } = await validateExamples({
      ...common,
      ...flags,
      onProgress: (done, total, block) => terminal.progress(`${done}/${total} ${block}`),
    });
    terminal.report(diagnostics.filter((it) => !isError(it)));
    if (flags.json) {
      const json = results.map((result) => ({ ...result, diagnostics: result.diagnostics.map(diagnosticToJson) }));
      await terminal.write(stringifyJson({ results: json, diagnostics: diagnostics.map(diagnosticToJson) }));
    } else {
      // Failures come last, where the eye lands.
      for (const result of flags.verbose ? results : results.toSorted((a, b) => +b.passed - +a.passed)) {
        if (flags.verbose || !result.passed) terminal.print(verdictLine(result, terminal));
        if (!failsAsExpected(result)) terminal.report(result.diagnostics);
        else if (flags.verbose)
          terminal.report(result.diagnostics.filter(isError).map((it) => ({ ...it, severity: "info" })));
      }
    }
    terminal.report(diagnostics.filter(isError));
    if (!flags.json) terminal.summary(summaryOf(results));
    if (diagnostics.some(isError)) return 2;
    return results.every(({ passed }) => passed) ? 0 : 1;
  },
};
