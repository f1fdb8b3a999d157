openapi: 3.1.0
paths:
  # Each type of query is optional, and may be offered by POST alone.
  /collections/{collectionId}/position: &position
    x-optional: true
    get:
      x-optional: true
      parameters:
        - { name: coords, in: query, required: true, schema: { type: string } }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/position: *position
  /collections/{collectionId}/radius: &radius
    x-optional: true
    get:
      x-optional: true
      parameters:
        - { name: coords, in: query, required: true, schema: { type: string } }
        - { name: within, in: query, required: true }
        # The requirement has it as optional, and the standard's own definitions as required.
        - { name: within-units, in: query, x-required: either }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/radius: *radius
  /collections/{collectionId}/area: &area
    x-optional: true
    get:
      x-optional: true
      parameters:
        - { name: coords, in: query, required: true, schema: { type: string } }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/area: *area
  /collections/{collectionId}/cube: &cube
    x-optional: true
    get:
      x-optional: true
      parameters:
        # The standard's own definitions have it both ways.
        - { name: bbox, in: query, x-required: either }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/cube: *cube
  /collections/{collectionId}/trajectory: &trajectory
    x-optional: true
    get:
      x-optional: true
      parameters:
        - { name: coords, in: query, required: true, schema: { type: string } }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/trajectory: *trajectory
  /collections/{collectionId}/corridor: &corridor
    x-optional: true
    get:
      x-optional: true
      parameters:
        - { name: coords, in: query, required: true, schema: { type: string } }
        - { name: corridor-width, in: query, required: true }
        - { name: width-units, in: query, required: true }
        - { name: corridor-height, in: query, required: true }
        - { name: height-units, in: query, required: true }
      responses: { "200": {} }
  /collections/{collectionId}/instances/{instanceId}/corridor: *corridor
  /collections/{collectionId}/locations: &plain
    x-optional: true
    get:
      x-optional: true
      responses: { "200": {} }
  /collections/{collectionId}/locations/{locationId}: *plain
  /collections/{collectionId}/items: *plain
  /collections/{collectionId}/items/{itemId}: *plain
  /collections/{collectionId}/instances: *plain
  /collections/{collectionId}/instances/{instanceId}: *plain
  /collections/{collectionId}/instances/{instanceId}/locations: *plain
  /collections/{collectionId}/instances/{instanceId}/locations/{locationId}: *plain
