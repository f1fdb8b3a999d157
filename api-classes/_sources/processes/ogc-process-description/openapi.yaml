openapi: 3.1.0
paths:
  /processes/{processID}:
    get:
      responses:
        "200":
          content:
            "*/*":
              schema:
                type: object
                properties:
                  inputs: { type: object, additionalProperties: { type: object, required: [schema] } }
                  outputs: { type: object, additionalProperties: { type: object, required: [schema] } }
