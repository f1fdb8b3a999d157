openapi: 3.1.0
paths:
  /: { $ref: "../../parts.yaml#/components/pathItems/xml" }
  /conformance: { $ref: "../../parts.yaml#/components/pathItems/xml" }
  /collections: { $ref: "../../parts.yaml#/components/pathItems/xml" }
  /collections/{collectionId}: { $ref: "../../parts.yaml#/components/pathItems/xml" }
  /collections/{collectionId}/items:
    get:
      responses:
        "200":
          content:
            application/gml+xml;version=3.2;profile=http://www.opengis.net/def/profile/ogc/2.0/gml-sf2: {}
  /collections/{collectionId}/items/{featureId}:
    get:
      responses:
        "200":
          content:
            application/gml+xml;version=3.2;profile=http://www.opengis.net/def/profile/ogc/2.0/gml-sf2: {}
