openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}/items:
    x-optional: true
    x-match: some
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/limit" }
        - { $ref: "../../parts.yaml#/components/parameters/bbox" }
        - { $ref: "../../parts.yaml#/components/parameters/datetime" }
        - {
            name: q,
            in: query,
            required: false,
            explode: false,
            schema: &texts { type: array, items: { type: string } },
          }
        - { name: type, in: query, required: false, explode: false, schema: *texts }
        - { name: ids, in: query, required: false, explode: false, schema: *texts }
        - { name: externalIds, in: query, required: false, explode: false, schema: *texts }
      responses: { "200": {} }
