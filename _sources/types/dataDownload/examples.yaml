prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal file download
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: exampleDataDownloadMinimal.json
  - title: Complete file download
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: exampleDataDownloadComplete.json
