$schema: https://json-schema.org/draft/2020-12/schema
title: Discovery profile
description: A dataset record that a catalog can index by subject, place and time.
allOf:
  - $ref: ../../dataset/core/schema.yaml
  - $ref: ../../dataset/coverage/schema.yaml
