openapi: 3.1.0
paths:
  # The class does not say which lists can be filtered.
  /collections/{collectionId}/items:
    x-optional: true
    x-match: some
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/filter" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-lang" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-crs" }
      responses: { "200": {} }
