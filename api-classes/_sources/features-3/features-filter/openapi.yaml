openapi: 3.1.0
paths:
  /collections/{collectionId}/items:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/filter" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-lang" }
        - { $ref: "../../parts.yaml#/components/parameters/filter-crs" }
      responses: { "200": {} }
  /collections/{collectionId}/queryables:
    get:
      responses: { "200": {} }
