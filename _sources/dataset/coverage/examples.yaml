prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal coverage
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleCoverageMinimal.json
  - title: Complete coverage
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleCoverageComplete.json
