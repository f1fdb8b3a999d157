openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}/items:
    x-optional: true
    x-match: some
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/sortby" }
      responses: { "200": {} }
  /collections/{collectionId}/sortables: { $ref: "../../parts.yaml#/components/pathItems/propertyList" }
