export const OPENAPI_CODES = {
  "oas30-omitted": "OpenAPI 3.0 cannot state a rule, so its schema accepts more.",
  "oas30-rewritten": "OpenAPI 3.0 lacks a keyword, and has its meaning in other words.",
  "discriminator-unresolved": "An entry of a discriminator's mapping names no schema, and is left out.",
  "invalid-openapi": "A document is not valid OpenAPI, or not of the version that a class demands.",
  "invalid-conformance": "A conformance declaration has no list of URIs under `conformsTo`.",
  "api-path": "An API lacks a path or a method that a class demands.",
  "api-parameter": "A parameter that a class demands is missing, or is defined in another way.",
  "api-response": "An operation lacks the success status, a media type or the type of body that a class demands.",
  "api-body": "A server's answer breaks a class, or the server's own definition.",
  "api-prerequisite": "A class that another builds on is not met, or not declared.",
  "api-unchecked": "A class is unknown, or what it demands cannot be read or seen.",
  "api-prefix": "All of an API's paths begin with a prefix that belongs in `servers`.",
} as const;
