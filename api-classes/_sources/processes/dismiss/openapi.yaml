openapi: 3.1.0
paths:
  /jobs/{jobID}:
    delete:
      responses: { "200": {} }
