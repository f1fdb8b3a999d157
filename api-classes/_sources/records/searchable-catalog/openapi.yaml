openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}/items:
    x-match: some
    get:
      responses: { "200": {} }
