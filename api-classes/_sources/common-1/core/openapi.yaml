openapi: 3.1.0
paths:
  # The class is about HTTP, and leaves it to "landing-page" to demand these.
  /:
    x-optional: true
    get:
      responses: { "200": {} }
  /conformance:
    x-optional: true
    get:
      responses: { "200": {} }
