openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}:
    x-optional: true
    x-match: some
    get:
      responses: { "200": { content: { application/ogc-catalog+json: {} } } }
  /collections/{collectionId}/items:
    x-match: some
    $ref: "../../parts.yaml#/components/pathItems/geojsonItems"
  /collections/{collectionId}/items/{recordId}:
    x-match: some
    $ref: "../../parts.yaml#/components/pathItems/geojsonItem"
