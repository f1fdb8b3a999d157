openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /collections: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /collections/{collectionId}/items: { $ref: "../../parts.yaml#/components/pathItems/geojsonItems" }
  /collections/{collectionId}/items/{featureId}: { $ref: "../../parts.yaml#/components/pathItems/geojsonItem" }
