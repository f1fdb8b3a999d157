$schema: https://json-schema.org/draft/2020-12/schema
title: Core dataset
description: What every dataset record says, namely what the data is, who made it and how to get it.
type: object
properties:
  '@context':
    description: The JSON-LD prefixes that the record uses.
    type: object
    properties:
      schema:
        const: http://schema.org/
      dcterms:
        const: http://purl.org/dc/terms/
      dcat:
        const: http://www.w3.org/ns/dcat#
    required: [schema, dcterms, dcat]
  '@id':
    title: IRI
    description: An IRI for the dataset, by which other records can refer to it.
    type: string
    format: uri
  '@type':
    description: The classes of the node, which include schema:Dataset.
    type: array
    items:
      type: string
    contains:
      const: schema:Dataset
    minItems: 1
  schema:name:
    title: Title
    description: A name that tells this dataset from similar ones.
    type: string
    minLength: 1
    x-ui:
      order: 1
  schema:description:
    title: Description
    description: What the data holds, and how it was collected.
    type: string
    x-ui:
      label: Abstract
      widget: textarea
  schema:identifier:
    title: Identifier
    description: A lasting identifier of the dataset, such as a DOI.
    anyOf:
      - $ref: ../../types/identifier/schema.yaml
      - title: Text
        type: string
  schema:version:
    title: Version
    description: The release of the data that the record describes.
    type: string
  schema:datePublished:
    title: Date published
    description: The day on which the data first became available.
    $ref: ../../types/timePeriod/schema.yaml#/$defs/Date
  schema:dateModified:
    title: Date modified
    description: The day on which the data last changed.
    $ref: ../../types/timePeriod/schema.yaml#/$defs/Date
  schema:creator:
    title: Creators
    description: The people and organizations to credit for the data.
    type: array
    items:
      anyOf:
        - $ref: ../../types/person/schema.yaml
        - $ref: ../../types/organization/schema.yaml
    x-ui:
      tab: People
  schema:publisher:
    title: Publisher
    description: The organization that makes the data available.
    $ref: ../../types/organization/schema.yaml
    x-ui:
      tab: People
  schema:url:
    title: Landing page
    description: A web page about the dataset.
    type: string
    format: uri
    x-ui:
      tab: Access
  schema:license:
    title: License
    description: The address of the terms under which the data may be used.
    type: string
    format: uri
    x-ui:
      tab: Access
  schema:isAccessibleForFree:
    title: Free of charge
    description: Whether the data can be had without payment.
    type: boolean
    x-ui:
      tab: Access
  schema:distribution:
    title: Distributions
    description: The files and services from which the data can be had.
    type: array
    items:
      anyOf:
        - $ref: ../../types/dataDownload/schema.yaml
        - $ref: ../../types/webApi/schema.yaml
    x-ui:
      tab: Access
  schema:subjectOf:
    title: Catalog record
    description: Facts about this metadata record, as opposed to the data.
    allOf:
      - $ref: ../../types/catalogRecord/schema.yaml
      - properties:
          dcterms:conformsTo:
            contains:
              type: object
              properties:
                '@id':
                  const: https://example.org/spec/core/1.0
              required: ['@id']
required: ['@context', '@type', schema:name, schema:dateModified, schema:subjectOf]
