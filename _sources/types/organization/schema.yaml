$schema: https://json-schema.org/draft/2020-12/schema
title: Organization
description: An institution, company or project that makes or publishes data.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the organization, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include schema:Organization.
    type: array
    items:
      type: string
    contains:
      const: schema:Organization
    minItems: 1
  schema:name:
    title: Name
    description: The official name, written out in full.
    type: string
    minLength: 1
  schema:identifier:
    title: Identifier
    description: A lasting identifier of the organization, such as a ROR ID.
    anyOf:
      - $ref: ../identifier/schema.yaml
      - title: Text
        type: string
  schema:url:
    title: Website
    description: The home page of the organization.
    type: string
    format: uri
  schema:member:
    title: Members
    description: People to contact at the organization.
    type: array
    items:
      $ref: ../person/schema.yaml
required: ['@type', schema:name]
