$schema: https://json-schema.org/draft/2020-12/schema
title: Activity
description: A step of work that produced or changed data.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the activity, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include prov:Activity.
    type: array
    items:
      type: string
    contains:
      const: prov:Activity
    minItems: 1
  schema:name:
    title: Name
    description: What was done, in a few words.
    type: string
    minLength: 1
  schema:description:
    title: Method
    description: How it was done, in enough detail to judge the result.
    type: string
    x-ui:
      widget: textarea
  dcterms:temporal:
    title: Period
    description: When the work was done.
    $ref: ../timePeriod/schema.yaml
  prov:wasAssociatedWith:
    title: Done by
    description: The people and organizations that did the work.
    type: array
    items:
      anyOf:
        - $ref: ../person/schema.yaml
        - $ref: ../organization/schema.yaml
  prov:used:
    title: Inputs
    description: The data, software and instruments that the work used.
    type: array
    items:
      $ref: '#/$defs/Source'
required: ['@type', schema:name]
$defs:
  Source:
    title: Source
    description: Something that is described elsewhere.
    type: object
    properties:
      '@id':
        title: IRI
        description: The IRI of the source.
        type: string
        format: uri
      schema:name:
        title: Name
        description: A label to show for the link.
        type: string
    required: ['@id']
