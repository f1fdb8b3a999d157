openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /processes: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /processes/{processID}: { $ref: "../../parts.yaml#/components/pathItems/html" }
  /jobs/{jobID}: { $ref: "../../parts.yaml#/components/pathItems/html" }
