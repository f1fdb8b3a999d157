export const OPENAPI_CODES = {
  "oas30-omitted": "OpenAPI 3.0 cannot state a rule, so its schema accepts more.",
  "oas30-rewritten": "OpenAPI 3.0 lacks a keyword, and has its meaning in other words.",
} as const;
