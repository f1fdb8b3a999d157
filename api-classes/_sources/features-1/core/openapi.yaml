openapi: 3.1.0
paths:
  /:
    get:
      responses:
        "200": { content: { "*/*": { schema: { $ref: "../../parts.yaml#/components/schemas/landingPageOfData" } } } }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/conformance" }
  /collections: { $ref: "../../parts.yaml#/components/pathItems/collections" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/collection" }
  /collections/{collectionId}/items:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/limit" }
        - { $ref: "../../parts.yaml#/components/parameters/bbox" }
        - { $ref: "../../parts.yaml#/components/parameters/datetime" }
      responses: { "200": {} }
  /collections/{collectionId}/items/{featureId}:
    get:
      responses: { "200": {} }
