$schema: https://json-schema.org/draft/2020-12/schema
title: Complete profile
description: A dataset record that can be found, checked and traced to its sources.
allOf:
  - $ref: ../../dataset/core/schema.yaml
  - $ref: ../../dataset/coverage/schema.yaml
  - $ref: ../../dataset/fileIntegrity/schema.yaml
  - $ref: ../../dataset/provenance/schema.yaml
