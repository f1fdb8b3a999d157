prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
  spdx: http://spdx.org/rdf/terms#
examples:
  - title: Minimal file integrity
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleFileIntegrityMinimal.json
  - title: Complete file integrity
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleFileIntegrityComplete.json
