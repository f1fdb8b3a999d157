$schema: https://json-schema.org/draft/2020-12/schema
title: Time period
description: A span of days, which may still be open.
type: object
properties:
  '@type':
    description: The classes of the node, which include dcterms:PeriodOfTime.
    type: array
    items:
      type: string
    contains:
      const: dcterms:PeriodOfTime
    minItems: 1
  dcat:startDate:
    title: First day
    description: The day on which the period starts.
    $ref: '#/$defs/Date'
  dcat:endDate:
    title: Last day
    description: The day on which the period ends. Leave it out while the period goes on.
    $ref: '#/$defs/Date'
required: ['@type', dcat:startDate]
$defs:
  Date:
    type: string
    format: date
    pattern: '^[0-9]{4}-[0-9]{2}-[0-9]{2}$'
