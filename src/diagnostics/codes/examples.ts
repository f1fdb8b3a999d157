export const EXAMPLES_CODES = {
  "invalid-examples": "`examples.yaml` or `tests.yaml` does not have the expected layout.",
  "expected-failure":
    "A test resource that has to fail passes, or fails only because its RDF is empty or has an ill-typed value.",
  "not-checked":
    "An example or test resource has nothing to be checked against, or is in a language that is not read. Or a record is not checked against its profile.",
  "invalid-report": "A file is no test report in the OGC pipeline's layout.",
  "invalid-baseline": "The file that `--baseline` names is no baseline, or one of a later version.",
} as const;
