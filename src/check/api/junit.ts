import { type Diagnostic, failsCheck } from "../../diagnostics/diagnostic.js";
import { suitesXml, type TestCase } from "../junit.js";
import type { ClassResult } from "./check-classes.js";

/** JUnit XML: a case for the definition as a whole, and one for each class. */
export function junitOf(classes: ClassResult[], ofDefinition: Diagnostic[], strict = false): string {
  const caseOf = (name: string, diagnostics: Diagnostic[], isSkipped = false): TestCase => {
    const fails = diagnostics.some((it) => failsCheck(it, strict));
    return { name, diagnostics, outcome: fails ? "failure" : isSkipped ? "skipped" : undefined };
  };
  const cases = classes.map(({ uri, status, diagnostics }) => caseOf(uri, diagnostics, status === "not-checked"));
  return suitesXml("bblocks check-api", [
    { name: "conformance", cases: [caseOf("(the definition)", ofDefinition), ...cases] },
  ]);
}
