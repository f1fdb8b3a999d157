import { isError } from "../../diagnostics/diagnostic.js";
import { labelOf } from "../../register/examples/index.js";
import { suitesXml, type TestCase } from "../junit.js";
import type { CheckedBlock, CheckedExamples } from "./check-examples.js";

function casesOf({ diagnostics, results }: CheckedBlock): TestCase[] {
  const cases = results.map(({ example, passed, diagnostics }): TestCase => {
    const isSkipped = diagnostics.some(({ code }) => code === "not-checked");
    const name = labelOf(example);
    if (!passed) return { name, outcome: "failure", diagnostics };
    return isSkipped
      ? { name, outcome: "skipped", diagnostics }
      : { name, diagnostics: example.requireFail ? [] : diagnostics };
  });
  const errors = diagnostics.filter(isError);
  return errors.length > 0
    ? [{ name: "(the block's own files)", outcome: "error", diagnostics: errors }, ...cases]
    : cases;
}

/** JUnit XML: a suite for each block, a case for each example. */
export function junitXml({ blocks }: CheckedExamples): string {
  const suites = blocks
    .map((checked) => ({ name: checked.block.path, cases: casesOf(checked) }))
    .filter(({ cases }) => cases.length > 0);
  return suitesXml("bblocks examples", suites);
}
