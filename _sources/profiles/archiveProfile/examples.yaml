prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
  spdx: http://spdx.org/rdf/terms#
examples:
  - title: Minimal archive profile
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleArchiveProfileMinimal.json
  - title: Complete archive profile
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleArchiveProfileComplete.json
