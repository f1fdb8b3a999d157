prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
examples:
  - title: Minimal discovery profile
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleDiscoveryProfileMinimal.json
  - title: Complete discovery profile
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleDiscoveryProfileComplete.json
