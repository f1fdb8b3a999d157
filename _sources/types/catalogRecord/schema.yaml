$schema: https://json-schema.org/draft/2020-12/schema
title: Catalog record
description: Facts about the metadata record itself, such as the specifications that it follows.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the record, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include dcat:CatalogRecord.
    type: array
    items:
      type: string
    contains:
      const: dcat:CatalogRecord
    minItems: 1
  dcterms:conformsTo:
    title: Conforms to
    description: The specifications that the record follows.
    type: array
    items:
      title: Specification
      type: object
      properties:
        '@id':
          title: URI
          description: The conformance URI of the specification, with no slash at its end.
          type: string
          format: uri
      required: ['@id']
    minItems: 1
  schema:dateModified:
    title: Record last changed
    description: The day on which the metadata was last edited.
    $ref: ../timePeriod/schema.yaml#/$defs/Date
required: ['@type', dcterms:conformsTo]
