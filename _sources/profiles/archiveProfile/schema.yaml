$schema: https://json-schema.org/draft/2020-12/schema
title: Archive profile
description: A dataset record whose files can be checked after a transfer or years in storage.
allOf:
  - $ref: ../../dataset/core/schema.yaml
  - $ref: ../../dataset/fileIntegrity/schema.yaml
