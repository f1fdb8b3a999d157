openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /collections: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/json" }
