$schema: https://json-schema.org/draft/2020-12/schema
title: Provenance
description: How a dataset came to be, and what it was made from.
type: object
properties:
  '@context':
    properties:
      prov:
        const: http://www.w3.org/ns/prov#
    required: [prov]
  prov:wasGeneratedBy:
    title: Activities
    description: The steps of work that produced the data.
    type: array
    items:
      $ref: ../../types/activity/schema.yaml
  prov:wasDerivedFrom:
    title: Derived from
    description: The datasets from which this one was made.
    type: array
    items:
      $ref: ../../types/activity/schema.yaml#/$defs/Source
  schema:subjectOf:
    properties:
      dcterms:conformsTo:
        contains:
          type: object
          properties:
            '@id':
              const: https://example.org/spec/provenance/1.0
          required: ['@id']
required: [schema:subjectOf]
