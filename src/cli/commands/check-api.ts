import type { CheckApiResult } from "../../api/check-api.js";
import { type Diagnostic, diagnosticToJson, error, isError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import type { CommandSpec } from "../command.js";
import type { Terminal } from "../terminal.js";

interface Flags {
  conformance?: string;
  class?: string[];
  profile?: string;
  responses?: boolean;
  strict?: boolean;
  json?: boolean;
  junit?: string;
}

const STATUSES = [
  ["met", "good"],
  ["not-checked", "dim"],
  ["not-met", "error"],
] as const;

const FAULTS_SHOWN = 20;

/** One unread file leaves many things unchecked, and one slip recurs in every collection. `--json` has them all. */
function report(terminal: Terminal, diagnostics: Diagnostic[]): void {
  const [first, ...others] = diagnostics.filter(({ code }) => code === "api-unchecked");
  const more = others.length > 0 ? ` (and ${count(others.length, "more thing")})` : "";
  if (first) terminal.report([{ ...first, message: first.message + more, excerpt: undefined }]);
  const faults = diagnostics.filter(({ code }) => code !== "api-unchecked").sort((a, b) => +isError(b) - +isError(a));
  terminal.report(faults.slice(0, FAULTS_SHOWN));
  if (faults.length > FAULTS_SHOWN) terminal.note(`... and ${faults.length - FAULTS_SHOWN} more, which --json lists`);
}

function show(terminal: Terminal, { classes, diagnostics }: CheckApiResult): void {
  // Failures come last, where the eye lands.
  const totals = STATUSES.map(([status, colour]) => {
    const words = status.replace("-", " ");
    const results = classes.filter((it) => it.status === status);
    for (const result of results) {
      terminal.print(`${terminal.paint(colour, words.padEnd(11))} ${printable(result.uri)}`);
      report(terminal, result.diagnostics);
    }
    return `${results.length} ${words}`;
  });
  report(terminal, diagnostics);
  terminal.summary(`${classes.length} ${classes.length === 1 ? "class" : "classes"}: ${totals.join(", ")}`);
}

export const checkApiCommand: CommandSpec<Flags> = {
  usage: "check-api <file-or-url>",
  summary: "check an OpenAPI document or a server against conformance classes",
  options: [
    { flags: "--conformance <file-or-url>", help: "a conformsTo list (default: the one that a landing page links to)" },
    { flags: "--class <uri>", help: "one more class (repeatable)", repeatable: true },
    { flags: "-p, --profile <name>", help: "also check against this api block" },
    { flags: "--responses", help: "GET a few resources from the server, and validate their bodies" },
    { flags: "--strict", help: "let a warning fail too" },
    { flags: "--json", help: "print the results as JSON" },
    { flags: "--junit <file>", help: "also write JUnit XML, for CI" },
  ],
  examples: [
    ["bblocks check-api http://localhost:5000 --responses", "check a server against the classes that it declares"],
    ["bblocks check-api openapi.json -p gauges", "check a document against your own api block"],
  ],
  async run({ args: [location = ""], flags: { class: classes, ...flags }, common, terminal }) {
    const { checkApi } = await import("../../api/check-api.js");
    const result = await checkApi(location, { ...common, ...flags, classes });
    if (flags.json) {
      const json = result.classes.map((it) => ({ ...it, diagnostics: it.diagnostics.map(diagnosticToJson) }));
      await terminal.write(stringifyJson({ classes: json, diagnostics: result.diagnostics.map(diagnosticToJson) }));
      terminal.annotate([...result.classes.flatMap((it) => it.diagnostics), ...result.diagnostics]);
    } else show(terminal, result);
    if (result.verdict !== "undecided") return result.verdict === "passed" ? 0 : 1;
    terminal.report([error("api-unchecked", "no fault was found, but what was asked for could not be checked")]);
    return 2;
  },
};
