openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /processes: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /processes/{processID}: { $ref: "../../parts.yaml#/components/pathItems/json" }
  /jobs/{jobID}: { $ref: "../../parts.yaml#/components/pathItems/json" }
