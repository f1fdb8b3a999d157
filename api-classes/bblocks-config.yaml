# The rules that `bblocks check-api` ships: one api block for each conformance class of the OGC API standards.
# An openapi.yaml holds only what its class makes mandatory and a definition or a body can show.
# A block without one names classes that are known, and that neither can show.
name: OGC API conformance classes
identifier-prefix: classes.
imports: []
