prefixes:
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal time period
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleTimePeriodMinimal.json
  - title: Complete time period
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleTimePeriodComplete.json
