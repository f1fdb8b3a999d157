openapi: 3.1.0
paths:
  /collections/{collectionId}/items:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/crs" }
        - { name: bbox-crs, in: query, required: false, schema: { type: string } }
      responses: { "200": {} }
  /collections/{collectionId}/items/{featureId}:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/crs" }
      responses: { "200": {} }
