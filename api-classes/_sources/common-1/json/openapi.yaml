openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/json" }
