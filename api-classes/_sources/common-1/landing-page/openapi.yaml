openapi: 3.1.0
paths:
  /:
    get:
      responses:
        "200": { content: { "*/*": { schema: { $ref: "../../parts.yaml#/components/schemas/landingPage" } } } }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/conformance" }
