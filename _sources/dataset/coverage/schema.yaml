$schema: https://json-schema.org/draft/2020-12/schema
title: Coverage
description: The subjects, places and time that a dataset is about.
type: object
properties:
  schema:keywords:
    title: Keywords
    description: What the data is about. Prefer terms from a vocabulary to free text.
    type: array
    items:
      anyOf:
        - $ref: ../../types/definedTerm/schema.yaml
        - title: Text
          type: string
    minItems: 1
  schema:spatialCoverage:
    title: Places
    description: The places that the data describes.
    type: array
    items:
      $ref: ../../types/place/schema.yaml
  dcterms:temporal:
    title: Period covered
    description: The time that the data describes.
    $ref: ../../types/timePeriod/schema.yaml
  schema:subjectOf:
    properties:
      dcterms:conformsTo:
        contains:
          type: object
          properties:
            '@id':
              const: https://example.org/spec/coverage/1.0
          required: ['@id']
required: [schema:keywords, schema:subjectOf]
