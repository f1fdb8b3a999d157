export * from "./api/authoring/index.js";
export { type BuildOptions, type BuildResult, build } from "./api/build.js";
export * from "./api/exports/index.js";
export * from "./api/forms/index.js";
export * from "./api/publishing/index.js";
export {
  type Resolved,
  type ResolveOneOptions,
  type ResolveOptions,
  resolveAll,
  resolveBlock,
  resolveFile,
  resolveSchema,
  type SchemaJsonOptions,
  stringifySchema,
  writeSchemaJson,
} from "./api/resolve.js";
export * from "./api/scaffolding/index.js";
export * from "./api/validation/index.js";
export { type WatchOptions, watchBuild } from "./api/watch-build.js";
export type { WriteResult } from "./api/write-generated.js";
export type { Code } from "./diagnostics/codes.js";
export { BblocksError, type Diagnostic, type Severity } from "./diagnostics/diagnostic.js";
export type { Place } from "./diagnostics/place.js";
export { ExactNumber } from "./json/exact-number.js";
export type { Json, JsonObject } from "./json/value.js";
export type { RegisterOptions } from "./register/open-register.js";
export type { Watcher } from "./register/watch-register.js";
export type { MergeMode } from "./schema/merge/merger.js";
export type { Shape } from "./schema/render/shapes.js";
