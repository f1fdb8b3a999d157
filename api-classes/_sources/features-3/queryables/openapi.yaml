openapi: 3.1.0
paths:
  # The class finds the resource by a link; only "features-filter" fixes its path.
  /collections/{collectionId}/queryables: { $ref: "../../parts.yaml#/components/pathItems/propertyList" }
