prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal person
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: examplePersonMinimal.json
  - title: Complete person
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: examplePersonComplete.json
