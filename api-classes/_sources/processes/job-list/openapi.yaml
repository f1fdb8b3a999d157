openapi: 3.1.0
paths:
  /jobs:
    get:
      parameters:
        - name: limit
          in: query
          required: false
          schema: { type: integer }
          x-optional: &unlisted The standard requires it, but its own sample definition leaves it out.
        - { name: type, in: query, required: false, x-optional: *unlisted }
        - { name: processID, in: query, required: false, x-optional: *unlisted }
        - { name: status, in: query, required: false, x-optional: *unlisted }
        - { name: datetime, in: query, required: false, x-optional: *unlisted }
        - { name: minDuration, in: query, required: false, x-optional: *unlisted }
        - { name: maxDuration, in: query, required: false, x-optional: *unlisted }
      responses:
        "200":
          content:
            "*/*":
              schema:
                type: object
                required: [jobs, links]
                properties:
                  jobs: { type: array, items: { $ref: "../../parts.yaml#/components/schemas/job" } }
                  links: { $ref: "../../parts.yaml#/components/schemas/links" }
