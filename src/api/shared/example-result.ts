import type { CheckedExample } from "../../check/examples/check-examples.js";
import type { ExampleResult } from "../../check/examples/result.js";
import { labelOf } from "../../register/examples/index.js";

export function resultOf({ example, passed, schemaValid, shacl, diagnostics }: CheckedExample): ExampleResult {
  const { block, file, requireFail } = example;
  return { block: block.path, file, name: labelOf(example), passed, requireFail, schemaValid, shacl, diagnostics };
}
