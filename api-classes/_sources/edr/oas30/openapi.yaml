openapi: 3.1.0
x-openapi-version: "3.0"
