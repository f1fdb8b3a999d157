openapi: 3.1.0
paths:
  /:
    get:
      responses:
        "200": { content: { "*/*": { schema: { $ref: "../../parts.yaml#/components/schemas/landingPage" } } } }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/conformance" }
  /processes:
    get:
      parameters:
        - name: limit
          in: query
          required: false
          schema: { type: integer }
          x-optional: The server has to take it. The standard's own sample definition leaves it out, so a definition may too.
      responses:
        "200":
          content:
            "*/*":
              schema:
                type: object
                required: [processes, links]
                properties:
                  processes: { type: array, items: { $ref: "../../parts.yaml#/components/schemas/process" } }
                  links: { $ref: "../../parts.yaml#/components/schemas/links" }
  /processes/{processID}:
    get:
      responses:
        "200": { content: { "*/*": { schema: { $ref: "../../parts.yaml#/components/schemas/process" } } } }
  /processes/{processID}/execution:
    post:
      # One success status is enough: a process may run only at once, or only as a job.
      responses: { "200": {}, "201": {} }
  /jobs/{jobID}:
    get:
      responses:
        "200": { content: { "*/*": { schema: { $ref: "../../parts.yaml#/components/schemas/job" } } } }
  /jobs/{jobID}/results:
    get:
      responses: { "200": {} }
