/** Examples, records, SHACL and the report. */
export const VALIDATION_CODES = {
  "invalid-examples": "`examples.yaml` or `tests.yaml` does not have the expected layout.",
  "schema-violation": "A document breaks a rule of its JSON Schema.",
  "unknown-format": "With `--formats`, a schema names a `format` that is not checked.",
  "expected-failure": "A test resource that has to fail passes.",
  "not-checked": "An example or test resource has nothing to be checked against, or is in a language that is not read.",
  "invalid-context": "A JSON-LD context, or one of its terms, cannot be used.",
  "invalid-jsonld": "A document cannot be turned into RDF.",
  "jsonld-dropped": "JSON-LD drops a key or a node, so that no shape sees it.",
  "shacl-result": "A document breaks a SHACL shape. The severity is that of the shape.",
  "invalid-shape": "A shapes file holds a mistake, such as a term that SHACL does not have.",
  "shacl-unsupported": "A shapes file uses a feature that is not evaluated.",
  "shacl-no-target": "No shape targets anything in a document, so SHACL has checked nothing.",
  "shapes-not-inherited": "A block that another depends on cannot be found, so its shapes and context do not apply.",
  "no-profile": "A record's conformance URIs or term code fit no profile, or several equally well.",
  "invalid-report": "A file is no test report in the OGC pipeline's layout.",
} as const;
