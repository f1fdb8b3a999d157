prefixes:
  schema: http://schema.org/
examples:
  - title: Minimal place
    content: Only what the schema requires.
    snippets:
      - language: json
        ref: examplePlaceMinimal.json
  - title: Complete place
    content: Every property of the schema, with sample values.
    snippets:
      - language: json
        ref: examplePlaceComplete.json
  - title: Place with a bounding box
    content: The other kind of position.
    snippets:
      - language: json
        ref: examplePlaceArea.json
