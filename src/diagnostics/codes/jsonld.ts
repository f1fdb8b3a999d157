export const JSONLD_CODES = {
  "invalid-context": "A part of a JSON-LD context cannot be used, or other processors refuse it.",
  "invalid-jsonld": "A document cannot be turned into RDF.",
  "jsonld-dropped": "JSON-LD drops a key or a node, so that no shape sees it.",
  "jsonld-nonstandard": "A document is read in a way that other JSON-LD processors do not share.",
  "term-overridden": "A term of a block's context has no effect, since a schema that it refers to defines the name.",
  "no-context": "A block has no JSON-LD terms, or a record gives no triples.",
  "invalid-step": "`semantic-uplift.yaml` or `transforms.yaml` does not have the expected layout.",
  "step-failed": "An uplift step or a transform cannot be run, or fails on a document.",
  "transform-invalid": "A transform's output does not fit one of its profiles.",
  "not-run": "A register's script or plugin is listed, and never run.",
} as const;
