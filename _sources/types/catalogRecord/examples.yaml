prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal catalog record
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleCatalogRecordMinimal.json
  - title: Complete catalog record
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleCatalogRecordComplete.json
