$schema: https://json-schema.org/draft/2020-12/schema
title: Place
description: A named place, with an optional point or bounding box.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the place, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include schema:Place.
    type: array
    items:
      type: string
    contains:
      const: schema:Place
    minItems: 1
  schema:name:
    title: Name
    description: The name by which the place is commonly known.
    type: string
    minLength: 1
  schema:geo:
    title: Position
    description: Where the place is, in decimal degrees (WGS 84).
    oneOf:
      - $ref: '#/$defs/Point'
      - $ref: '#/$defs/BoundingBox'
required: ['@type', schema:name]
$defs:
  Point:
    title: Point
    description: A single position.
    type: object
    properties:
      '@type':
        description: The classes of the node, which include schema:GeoCoordinates.
        type: array
        items:
          type: string
        contains:
          const: schema:GeoCoordinates
        minItems: 1
      schema:latitude:
        title: Latitude
        description: Degrees north of the equator; negative in the south.
        type: number
        minimum: -90
        maximum: 90
      schema:longitude:
        title: Longitude
        description: Degrees east of Greenwich; negative in the west.
        type: number
        minimum: -180
        maximum: 180
    required: ['@type', schema:latitude, schema:longitude]
  BoundingBox:
    title: Bounding box
    description: The smallest rectangle around the place.
    type: object
    properties:
      '@type':
        description: The classes of the node, which include schema:GeoShape.
        type: array
        items:
          type: string
        contains:
          const: schema:GeoShape
        minItems: 1
      schema:box:
        title: Corners
        description: South, west, north and east, with spaces between them.
        type: string
        pattern: '^-?[0-9]+(\.[0-9]+)?( -?[0-9]+(\.[0-9]+)?){3}$'
    required: ['@type', schema:box]
