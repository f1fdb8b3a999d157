openapi: 3.1.0
paths:
  /collections/{collectionId}/instances:
    x-optional: true
    get:
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}:
    x-optional: true
    get:
      responses: { "200": {} }
