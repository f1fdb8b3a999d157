$schema: https://json-schema.org/draft/2020-12/schema
title: Identifier
description: A value that identifies something, with the scheme that issued it.
type: object
properties:
  '@type':
    description: The classes of the node, which include schema:PropertyValue.
    type: array
    items:
      type: string
    contains:
      const: schema:PropertyValue
    minItems: 1
  schema:propertyID:
    title: Scheme
    description: The system that issued the identifier, such as DOI, ORCID or ROR.
    type: string
  schema:value:
    title: Value
    description: The identifier as its scheme writes it.
    type: string
    minLength: 1
  schema:url:
    title: Web address
    description: Where the identifier resolves.
    type: string
    format: uri
required: ['@type', schema:value]
