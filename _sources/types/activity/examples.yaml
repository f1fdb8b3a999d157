prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
  prov: http://www.w3.org/ns/prov#
examples:
  - title: Minimal activity
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleActivityMinimal.json
  - title: Complete activity
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleActivityComplete.json
