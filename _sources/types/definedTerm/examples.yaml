prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal defined term
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleDefinedTermMinimal.json
  - title: Complete defined term
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleDefinedTermComplete.json
