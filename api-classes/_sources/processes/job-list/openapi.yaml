openapi: 3.1.0
paths:
  /jobs:
    get:
      parameters:
        - { $ref: "../../parts.yaml#/components/parameters/limit" }
        - { $ref: "../../parts.yaml#/components/parameters/datetime" }
        # The editions of the standard differ on the types of these.
        - { name: type, in: query, required: false }
        - { name: processID, in: query, required: false }
        - { name: status, in: query, required: false }
        - { name: minDuration, in: query, required: false }
        - { name: maxDuration, in: query, required: false }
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
