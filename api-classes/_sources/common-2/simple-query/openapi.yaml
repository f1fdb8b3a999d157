openapi: 3.1.0
paths:
  /collections:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/bbox" }
        - { $ref: "../../parts.yaml#/components/parameters/datetime" }
        - { $ref: "../../parts.yaml#/components/parameters/limit" }
      responses: { "200": {} }
