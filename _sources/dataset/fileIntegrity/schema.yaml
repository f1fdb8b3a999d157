$schema: https://json-schema.org/draft/2020-12/schema
title: File integrity
description: A size and a checksum on each distribution, to show that a copy is whole.
type: object
properties:
  '@context':
    properties:
      spdx:
        const: http://spdx.org/rdf/terms#
    required: [spdx]
  schema:distribution:
    items:
      properties:
        dcat:byteSize:
          title: Size in bytes
          description: The exact length of the file.
          type: integer
          minimum: 0
        spdx:checksum:
          $ref: '#/$defs/Checksum'
  schema:subjectOf:
    properties:
      dcterms:conformsTo:
        contains:
          type: object
          properties:
            '@id':
              const: https://example.org/spec/integrity/1.0
          required: ['@id']
required: [schema:subjectOf]
$defs:
  Checksum:
    title: Checksum
    description: A digest of the file, to compare with that of a copy.
    type: object
    properties:
      '@type':
        description: The classes of the node, which include spdx:Checksum.
        type: array
        items:
          type: string
        contains:
          const: spdx:Checksum
        minItems: 1
      spdx:algorithm:
        title: Algorithm
        description: The hash function that gave the digest.
        type: string
        enum: [MD5, SHA-1, SHA-256, SHA-512]
      spdx:checksumValue:
        title: Digest
        description: The digest in lower-case hexadecimal.
        type: string
        pattern: '^[0-9a-f]{32,128}$'
    required: ['@type', spdx:algorithm, spdx:checksumValue]
