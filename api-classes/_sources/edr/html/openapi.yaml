openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /collections: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/html" }
