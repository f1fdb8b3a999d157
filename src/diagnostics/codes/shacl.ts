export const SHACL_CODES = {
  "shacl-result": "A document breaks a SHACL shape. The severity is that of the shape.",
  "invalid-shape": "A shapes file holds a mistake, such as a term that SHACL does not have.",
  "shacl-unsupported": "A shapes file uses a feature that is not evaluated.",
  "shacl-no-target": "No shape targets anything in a document, so SHACL has checked nothing.",
  "shapes-not-inherited": "A block that another depends on cannot be found, so its shapes and context do not apply.",
} as const;
