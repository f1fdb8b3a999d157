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
        - { name: q, in: query, required: false, style: form, explode: false, schema: { type: array } }
        - { name: type, in: query, required: false, style: form, explode: false, schema: { type: array } }
        - name: ids
          in: query
          explode: false
          schema: { type: array }
          x-optional: The standard requires it, but its drafts did not.
        - { name: externalIds, in: query, explode: false, schema: { type: array }, x-optional: true }
      responses: { "200": {} }
