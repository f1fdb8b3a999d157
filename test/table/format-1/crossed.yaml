properties:
  geometry:
    allOf:
      - oneOf:
          - { type: object, required: [type], properties: { type: { const: Point } } }
          - { type: object, required: [type], properties: { type: { const: Line } } }
          - { type: object, required: [type], properties: { type: { const: Ring } } }
      - oneOf: [{ $ref: "#/$definitions/Point" }, { $ref: "#/$defs/Line" }, { $ref: "#/$defs/Ring" }]
$definitions:
  Point: { properties: { type: { const: Point }, at: { type: number } } }
$defs:
  Line: { properties: { type: { const: Line }, length: { type: number } } }
  Ring: { properties: { type: { const: Ring }, radius: { type: number } } }
