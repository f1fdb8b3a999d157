openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/html" }
