$schema: https://json-schema.org/draft/2020-12/schema
title: Defined term
description: A term from a controlled vocabulary.
type: object
properties:
  '@id':
    title: IRI
    description: An IRI for the term, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include schema:DefinedTerm.
    type: array
    items:
      type: string
    contains:
      const: schema:DefinedTerm
    minItems: 1
  schema:name:
    title: Name
    description: The term as people read it.
    type: string
    minLength: 1
  schema:termCode:
    title: Code
    description: The short code of the term in its vocabulary.
    type: string
  schema:inDefinedTermSet:
    title: Vocabulary
    description: The address of the vocabulary that defines the term. Required when a code is given.
    type: string
    format: uri
required: ['@type', schema:name]
dependentRequired:
  schema:termCode: [schema:inDefinedTermSet]
