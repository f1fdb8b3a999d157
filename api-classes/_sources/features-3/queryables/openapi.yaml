openapi: 3.1.0
paths:
  # The class finds the resource by a link; only "features-filter" fixes its path.
  /collections/{collectionId}/queryables:
    x-optional: true
    get:
      responses:
        "200":
          content:
            "*/*":
              schema:
                type: object
                required: [type]
                properties:
                  type: { const: object }
                  properties: { type: object }
