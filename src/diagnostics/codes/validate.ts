export const VALIDATE_CODES = {
  "schema-violation": "A document breaks a rule of its JSON Schema.",
  "unknown-format": "With `--formats`, a schema names a `format` that is not checked.",
  "no-profile": "A record's conformance URIs or term code fit no profile, or several equally well.",
  "no-records": "A JSON Lines file, a YAML file or, with `--each`, an array holds no record.",
  "files-skipped": "A folder of records holds other files too, which were not checked.",
} as const;
