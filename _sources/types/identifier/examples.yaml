prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal identifier
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleIdentifierMinimal.json
  - title: Complete identifier
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleIdentifierComplete.json
