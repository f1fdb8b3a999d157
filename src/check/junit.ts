import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { formatDiagnostic } from "../diagnostics/format.js";
import { escaped } from "./report/escape-markup.js";

export interface TestCase {
  name: string;
  outcome?: "failure" | "error" | "skipped";
  diagnostics: Diagnostic[];
}

function countsOf(cases: TestCase[]): string {
  const amount = (outcome: string): number => cases.filter((it) => it.outcome === outcome).length;
  return `tests="${cases.length}" failures="${amount("failure")}" errors="${amount("error")}" skipped="${amount("skipped")}"`;
}

function caseXml(suite: string, { name, outcome, diagnostics }: TestCase): string {
  const head = `    <testcase classname="${escaped(suite)}" name="${escaped(name)}"`;
  const first = diagnostics.find(isError) ?? diagnostics[0];
  if (!first) return `${head}/>`;
  const text = escaped(diagnostics.map((it) => formatDiagnostic(it)).join("\n"));
  const inner = outcome
    ? `<${outcome} message="${escaped(first.message)}">${text}</${outcome}>`
    : `<system-out>${text}</system-out>`;
  return `${head}>\n      ${inner}\n    </testcase>`;
}

export function suitesXml(title: string, suites: { name: string; cases: TestCase[] }[]): string {
  const lines = suites.flatMap(({ name, cases }) => [
    `  <testsuite name="${escaped(name)}" ${countsOf(cases)}>`,
    ...cases.map((it) => caseXml(name, it)),
    "  </testsuite>",
  ]);
  const head = `<testsuites name="${escaped(title)}" ${countsOf(suites.flatMap(({ cases }) => cases))}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', head, ...lines, "</testsuites>", ""].join("\n");
}
