prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal organization
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleOrganizationMinimal.json
  - title: Complete organization
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleOrganizationComplete.json
