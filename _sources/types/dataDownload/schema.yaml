$schema: https://json-schema.org/draft/2020-12/schema
title: File download
description: A file that holds the data and can be fetched from one address.
type: object
properties:
  '@type':
    description: The classes of the node, which include schema:DataDownload.
    type: array
    items:
      type: string
    contains:
      const: schema:DataDownload
    minItems: 1
  schema:name:
    title: Name
    description: A few words that tell this file from the others.
    type: string
  schema:contentUrl:
    title: File address
    description: The address that returns the file itself.
    type: string
    format: uri
  schema:encodingFormat:
    title: Media type
    description: The format of the file, such as text/csv.
    type: string
    pattern: '^[a-z]+/[A-Za-z0-9.+_-]+'
required: ['@type', schema:contentUrl]
