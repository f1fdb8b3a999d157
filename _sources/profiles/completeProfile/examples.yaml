prefixes:
  schema: http://schema.org/
  dcterms: http://purl.org/dc/terms/
  dcat: http://www.w3.org/ns/dcat#
  prov: http://www.w3.org/ns/prov#
  spdx: http://spdx.org/rdf/terms#
examples:
  - title: Minimal complete profile
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleCompleteProfileMinimal.json
  - title: Complete complete profile
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleCompleteProfileComplete.json
