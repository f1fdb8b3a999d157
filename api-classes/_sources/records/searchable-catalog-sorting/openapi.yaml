openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}/items:
    x-match: some
    get:
      parameters:
        - { name: sortby, in: query, required: false, style: form, explode: false, schema: { type: array } }
      responses: { "200": {} }
