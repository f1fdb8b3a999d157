export { type OpenApiOptions, writeOpenApi } from "./openapi.js";
export { type TableOptions, writeTable } from "./table.js";
export { type TreeOptions, type TreeResult, writeTree } from "./tree.js";
export { type TypesOptions, writeTypes } from "./types.js";
