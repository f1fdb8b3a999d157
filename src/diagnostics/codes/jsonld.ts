export const JSONLD_CODES = {
  "invalid-context": "A JSON-LD context, or one of its terms, cannot be used.",
  "invalid-jsonld": "A document cannot be turned into RDF.",
  "jsonld-dropped": "JSON-LD drops a key or a node, so that no shape sees it.",
} as const;
