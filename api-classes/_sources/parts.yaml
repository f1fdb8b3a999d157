# What the classes share. A schema under */* holds for whichever JSON encoding a server offers.
openapi: 3.1.0
components:
  parameters:
    # Servers may change the bounds and the default.
    limit: { name: limit, in: query, required: false, schema: { type: integer } }
    bbox: { name: bbox, in: query, required: false, explode: false, schema: { type: array, items: { type: number } } }
    sortby: { name: sortby, in: query, required: false, explode: false, schema: { $ref: "#/components/schemas/texts" } }
    datetime: { name: datetime, in: query, required: false, schema: { type: string } }
    crs: { name: crs, in: query, required: false, schema: { type: string } }
    filter: { name: filter, in: query, required: false }
    # It is demanded only of a server that has Part 2 as well.
    filter-crs: { name: filter-crs, in: query, required: false, schema: { type: string }, x-optional: true }
    filter-lang: { name: filter-lang, in: query, required: false, schema: { type: string } }
  pathItems:
    conformance:
      get:
        responses:
          "200":
            content:
              "*/*":
                schema:
                  type: object
                  required: [conformsTo]
                  properties:
                    conformsTo: { type: array, items: { type: string } }
    collections:
      get:
        responses:
          "200":
            content:
              "*/*":
                schema:
                  type: object
                  required: [links, collections]
                  properties:
                    links: { $ref: "#/components/schemas/links" }
                    collections: { type: array, items: { $ref: "#/components/schemas/collection" } }
    collection:
      get:
        responses:
          "200": { content: { "*/*": { schema: { $ref: "#/components/schemas/collection" } } } }
    # An encoding applies to the resources that are there. Which of them have to be is for the core to say.
    json:
      x-optional: true
      get: { x-optional: true, responses: { "200": { content: { application/json: {} } } } }
    html:
      x-optional: true
      get: { x-optional: true, responses: { "200": { content: { text/html: {} } } } }
    xml:
      x-optional: true
      get: { x-optional: true, responses: { "200": { content: { application/xml: {} } } } }
    # What a collection can be filtered or sorted by. A link leads there, so the path may be another.
    propertyList:
      x-optional: true
      get:
        responses:
          "200":
            content:
              application/schema+json:
                schema:
                  type: object
                  required: [type]
                  properties:
                    type: { const: object }
                    properties: { type: object }
    geojsonItems:
      x-optional: true
      get:
        x-optional: true
        responses:
          "200": { content: { application/geo+json: { schema: { $ref: "#/components/schemas/featureCollection" } } } }
    geojsonItem:
      x-optional: true
      get:
        x-optional: true
        responses:
          "200": { content: { application/geo+json: { schema: { $ref: "#/components/schemas/feature" } } } }
  schemas:
    texts: { type: array, items: { type: string } }
    # The first editions require no rel.
    links:
      type: array
      items:
        type: object
        required: [href]
        properties:
          href: { type: string }
          rel: { type: string }
          type: { type: string }
    landingPage:
      type: object
      required: [links]
      properties:
        title: { type: string }
        description: { type: string }
        links:
          $ref: "#/components/schemas/links"
          allOf:
            - contains: { required: [rel], properties: { rel: { enum: [service-desc, service-doc] } } }
            - contains: { required: [rel], properties: { rel: { pattern: "(^|[/:])conformance\\]?$" } } }
    landingPageOfData:
      $ref: "#/components/schemas/landingPage"
      properties:
        links:
          contains: { required: [rel], properties: { rel: { pattern: "(^|[/:])data\\]?$" } } }
    collection:
      type: object
      required: [id, links]
      properties:
        id: { type: string }
        title: { type: string }
        description: { type: string }
        links: { $ref: "#/components/schemas/links" }
        itemType: { type: [string, array] }
        crs: { type: array, items: { type: string } }
        extent:
          type: object
          properties:
            spatial:
              type: object
              properties:
                bbox:
                  {
                    type: array,
                    minItems: 1,
                    items: { type: array, minItems: 4, maxItems: 6, items: { type: number } },
                  }
            temporal:
              type: object
              properties:
                interval:
                  type: array
                  minItems: 1
                  items: { type: array, minItems: 2, maxItems: 2, items: { type: [string, "null"] } }
    feature:
      type: object
      required: [type, geometry, properties]
      properties:
        type: { const: Feature }
        id: { type: [string, number] }
        properties: { type: [object, "null"] }
        links: { $ref: "#/components/schemas/links" }
        geometry:
          type: [object, "null"]
          required: [type]
          properties:
            type:
              enum: [Point, MultiPoint, LineString, MultiLineString, Polygon, MultiPolygon, GeometryCollection]
            coordinates: { type: array }
            geometries: { type: array }
    featureCollection:
      type: object
      required: [type, features]
      properties:
        type: { const: FeatureCollection }
        features: { type: array, items: { $ref: "#/components/schemas/feature" } }
        links: { $ref: "#/components/schemas/links" }
        numberMatched: { type: integer, minimum: 0 }
        numberReturned: { type: integer, minimum: 0 }
    process:
      type: object
      required: [id, version]
      properties:
        id: { type: string }
        version: { type: string }
        jobControlOptions: { type: array, items: { type: string } }
        links: { $ref: "#/components/schemas/links" }
    job:
      type: object
      required: [jobID, status, type]
      properties:
        jobID: { type: string }
        status: { enum: [accepted, running, successful, failed, dismissed] }
        progress: { type: integer, minimum: 0, maximum: 100 }
        links: { $ref: "#/components/schemas/links" }
