openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}/items:
    x-optional: true
    x-match: some
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/filter" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-lang" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-crs" }
      responses: { "200": {} }
