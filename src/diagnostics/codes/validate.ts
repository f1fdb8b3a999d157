export const VALIDATE_CODES = {
  "schema-violation": "A document breaks a rule of its JSON Schema.",
  "unknown-format": "With `--formats`, a schema names a `format` that is not checked.",
  "no-profile": "A record's conformance URIs or term code fit no profile, or several equally well.",
  "misspelt-key": "A record has a key that its schema does not know, and lacks one that is spelt nearly the same.",
  mended: "`--fix` has mended a slip of form. The place is that before the edit.",
  "not-a-record": "A file that was given as a record is a workbook, a table or other data that is no JSON or YAML.",
  "no-records": "A JSON Lines file, a YAML file or, with `--each`, an array holds no record.",
  "files-skipped": "A folder of records holds other files too, which were not checked.",
} as const;
