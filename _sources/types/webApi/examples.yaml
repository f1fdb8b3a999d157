prefixes:
  schema: http://schema.org/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal web API
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleWebApiMinimal.json
  - title: Complete web API
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleWebApiComplete.json
