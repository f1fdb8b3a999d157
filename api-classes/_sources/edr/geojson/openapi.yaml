openapi: 3.1.0
paths:
  # A collection lists its own output formats, so one query that offers this one is enough.
  /collections/{collectionId}/{query}:
    x-optional: true
    x-match: some
    get:
      responses: { "200": { content: { application/geo+json: {} } } }
