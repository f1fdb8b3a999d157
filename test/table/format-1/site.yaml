# site_properties.xlsx is what `table` and `tree` made of this file when workbooks had format 1.
properties:
  owner: { $ref: "#/$defs/Person" }
  warden: { $ref: "#/$defs/Person", required: [name] }
  geo:
    anyOf:
      - { properties: { "@type": { const: "ex:Point" }, latitude: { type: number } }, required: ["@type"] }
      - { properties: { "@type": { const: "ex:Shape" }, box: { type: string } }, required: ["@type"] }
      - { properties: { "@type": { const: "ex:Shape" }, line: { type: string } }, required: ["@type"] }
  used:
    anyOf:
      - { properties: { tool: { type: string } } }
      - { properties: { reagent: { type: string } } }
$defs:
  Person: { properties: { name: { type: string } } }
