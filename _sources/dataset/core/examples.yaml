prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal core dataset
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleCoreMinimal.json
  - title: Complete core dataset
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleCoreComplete.json
