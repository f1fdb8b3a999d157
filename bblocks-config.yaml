name: Starter register
abstract: Building blocks and profiles for describing datasets with schema.org, DCAT and PROV.
description: |
  A small register to read, run and copy from. Its types describe people, places, files and
  activities, its dataset blocks put them on a record, and its profiles combine those blocks.
  All names and addresses in it are samples.

identifier-prefix: example.starter.

# No block refers to another register, so nothing is fetched.
imports: []

kit:
  base-url: https://example.org/starter/
