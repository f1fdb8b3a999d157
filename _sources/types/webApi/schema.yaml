$schema: https://json-schema.org/draft/2020-12/schema
title: Web API
description: A service that answers queries about the data.
type: object
properties:
  '@type':
    description: The classes of the node, which include schema:WebAPI.
    type: array
    items:
      type: string
    contains:
      const: schema:WebAPI
    minItems: 1
  schema:name:
    title: Name
    description: A few words that tell this service from the others.
    type: string
  dcat:endpointURL:
    title: Endpoint
    description: The root address of the service.
    type: string
    format: uri
  schema:serviceType:
    title: Kind of service
    description: The protocol that the service speaks.
    type: string
    enum: [OGC API - Features, OPeNDAP, SPARQL, STAC, Other]
  schema:documentation:
    title: Documentation
    description: The address of a page or an OpenAPI document that explains the service.
    type: string
    format: uri
required: ['@type', dcat:endpointURL]
