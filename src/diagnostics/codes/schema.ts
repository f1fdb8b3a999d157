export const SCHEMA_CODES = {
  "invalid-schema": "A keyword holds something that JSON Schema does not allow there.",
  "not-a-schema": "A file that is used as a schema has unknown keys and no rule, as an error page has.",
  "unsupported-dialect": "`$schema` names a custom meta-schema or vocabulary.",
  "keyword-ignored": "A keyword has no effect in its file's dialect.",
  "ref-unresolved": "A reference leads to no file, pointer, anchor or block.",
  "ref-loop": "References lead round in a circle without ever reaching into the data.",
  "ref-forbidden": "A fetched schema refers to a local file.",
  unsatisfiable: "Merged rules contradict each other, so that no value can pass.",
  "constraint-dropped": "`--merge override` replaced a constraint of the base.",
  "merge-limited": "Merging recursive types would multiply them, so they stay in `allOf`.",
  "inline-too-large": "The inlined schema would pass `kit.max-inline-size`, so it has the structured shape.",
} as const;
