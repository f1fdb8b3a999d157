import { type Diagnostic, diagnosticToJson, failsCheck, isError } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import { mapStrings } from "../../json/map-strings.js";
import { type JsonObject, objectFrom } from "../../json/value.js";
import { placeOfExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import type { CheckedBlock, CheckedExample, CheckedExamples } from "../examples/check-examples.js";

const SECTION_TITLES = {
  GENERAL: "General",
  FILES: "Files",
  JSON_SCHEMA: "JSON Schema",
  JSON_LD: "JSON-LD",
  SHACL: "SHACL",
};
type SectionName = keyof typeof SECTION_TITLES;

function sectionOf({ code }: Diagnostic): SectionName {
  if (code === "expected-failure" || code === "not-checked") return "GENERAL";
  if (/jsonld|context|step|term-/.test(code)) return "JSON_LD";
  if (/shacl|shape/.test(code)) return "SHACL";
  return /schema|^ref-|dialect/.test(code) ? "JSON_SCHEMA" : "FILES";
}

/** One line: the place, the cause and the rule. */
export function lineOf({ file, line, message, rule }: Diagnostic): string {
  return `${file === undefined ? "" : `${describePlace({ file, line })}: `}${message}${rule ? ` (${describePlace(rule)})` : ""}`;
}

function sectionsOf(
  { example, passed, schemaValid, diagnostics, shaclReports }: CheckedExample,
  strict: boolean,
): JsonObject[] {
  const entries: Record<SectionName, JsonObject[]> = {
    GENERAL: [],
    FILES: [],
    JSON_SCHEMA: [],
    JSON_LD: [],
    SHACL: [],
  };
  const detailed = (found: Diagnostic[]): JsonObject => ({
    message: found.map(lineOf).join("\n"),
    diagnostics: found.map(diagnosticToJson),
  });
  const isUndecided = diagnostics.some(({ code }) => code === "not-checked");
  if (example.requireFail && passed && !isUndecided) {
    entries.GENERAL.push({ op: "require-fail", isError: false, message: "The test has to fail, and it does." });
  }
  const violations = diagnostics.filter(({ code }) => code === "schema-violation");
  if (schemaValid)
    entries.JSON_SCHEMA.push({ op: "validation", result: true, isError: false, message: "Validation passed" });
  else if (violations[0]) {
    const verdict = {
      op: "validation",
      result: false,
      exception: "ValidationError",
      errorMessage: violations[0].message,
    };
    entries.JSON_SCHEMA.push({ ...verdict, isError: true, ...detailed(violations) });
  }
  for (const { file, graph, diagnostics: results } of shaclReports) {
    const fails = results.some((it) => failsCheck(it, strict));
    const details = results.length > 0 ? detailed(results) : { message: `Conforms to ${file}` };
    entries.SHACL.push({ op: "shacl-report", shaclFile: file, graph, isError: fails, ...details });
  }
  for (const other of diagnostics.filter(({ code }) => code !== "schema-violation" && code !== "shacl-result")) {
    const op = other.code === "expected-failure" ? "require-fail" : other.code;
    entries[sectionOf(other)].push({ op, isError: isError(other), ...detailed([other]) });
  }
  const filled = Object.entries(entries).filter(([, list]) => list.length > 0);
  return filled.map(([name, list]) => ({ name, title: SECTION_TITLES[name as SectionName], entries: list }));
}

function itemOf(register: Register, result: CheckedExample, strict: boolean): JsonObject {
  const { kind, requireFail, language, position, title } = result.example;
  const source = {
    type: kind === "test" ? "TEST_RESOURCE" : "EXAMPLE",
    requireFail,
    filename: placeOfExample(register, result.example).file,
    ...(position && { exampleIndex: position.example, snippetIndex: position.snippet }),
    language,
    ...(title !== undefined && { title }),
  };
  return { source, result: result.passed, sections: sectionsOf(result, strict) };
}

function countsOf(verdicts: { passed: boolean }[]): JsonObject {
  const passed = verdicts.filter((it) => it.passed).length;
  return { total: verdicts.length, passed, failed: verdicts.length - passed };
}

function entryOf(
  register: Register,
  { block, passed, results, diagnostics }: CheckedBlock,
  strict: boolean,
): JsonObject {
  const name = typeof block.metadata.name === "string" ? block.metadata.name : block.name;
  const globalErrors: Record<string, string[]> = {};
  for (const fault of diagnostics.filter(isError)) {
    globalErrors[sectionOf(fault)] = [...(globalErrors[sectionOf(fault)] ?? []), lineOf(fault)];
  }
  return {
    title: `Validation report for ${block.identifier} - ${name}`,
    bblockName: name,
    bblockId: block.identifier,
    // The pipeline has the time here, which would make every run a change to commit.
    generated: "",
    result: passed,
    items: results.map((result) => itemOf(register, result, strict)),
    globalErrors,
    counts: countsOf(results),
  };
}

/** A block's part of the report, without the paths of this machine. */
export function reportEntryOf(register: Register, checked: CheckedBlock, strict: boolean): JsonObject {
  return mapStrings(
    entryOf(register, checked, strict),
    register.store.withAddresses(register.sourcesDir),
  ) as JsonObject;
}

export function reportOf(entries: JsonObject[], strict: boolean): JsonObject {
  const verdicts = entries.map(({ result }) => ({ passed: result === true }));
  return {
    summary: { ...countsOf(verdicts), result: verdicts.every(({ passed }) => passed), ...(strict && { strict }) },
    bblocks: objectFrom(entries.map((entry) => [String(entry.bblockId), entry])),
  };
}

/** `build/tests/report.json`, in the layout of the OGC pipeline. */
export function reportJson(register: Register, { blocks, strict }: CheckedExamples): JsonObject {
  return reportOf(
    blocks.map((checked) => reportEntryOf(register, checked, strict)),
    strict,
  );
}
