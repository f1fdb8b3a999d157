openapi: 3.1.0
paths:
  # A definition does not tell catalogues from other collections, so one of them has to do.
  /collections/{collectionId}:
    x-match: some
    $ref: "../../parts.yaml#/components/pathItems/html"
  /collections/{collectionId}/items:
    x-match: some
    $ref: "../../parts.yaml#/components/pathItems/html"
  /collections/{collectionId}/items/{recordId}:
    x-match: some
    $ref: "../../parts.yaml#/components/pathItems/html"
