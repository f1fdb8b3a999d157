openapi: 3.1.0
paths:
  /collections: { $ref: "../../parts.yaml#/components/pathItems/collections" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/collection" }
