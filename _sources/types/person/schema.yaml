$schema: https://json-schema.org/draft/2020-12/schema
title: Person
description: A person who made, or answers for, a dataset.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the person, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include schema:Person.
    type: array
    items:
      type: string
    contains:
      const: schema:Person
    minItems: 1
  schema:name:
    title: Name
    description: The full name, as the person writes it.
    type: string
    minLength: 1
  schema:identifier:
    title: Identifier
    description: A lasting identifier of the person, such as an ORCID.
    anyOf:
      - $ref: ../identifier/schema.yaml
      - title: Text
        type: string
  schema:email:
    title: Email
    description: An address for questions about the data.
    type: string
    format: email
  schema:affiliation:
    title: Affiliation
    description: The organization for which the person did the work.
    $ref: ../organization/schema.yaml
required: ['@type', schema:name]
