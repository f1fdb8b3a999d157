export { type AuditOptions, audit } from "./api/audit.js";
export { type BuildOptions, type BuildResult, build } from "./api/build/index.js";
export { type WatchOptions, watchBuild } from "./api/build/watch.js";
export { type CheckApiOptions, type CheckApiResult, checkApi } from "./api/check-api.js";
export {
  type CompareOptions,
  type CompareResult,
  type Comparison,
  compare,
  type SchemaDifference,
} from "./api/compare.js";
export {
  type BlockConformance,
  type ConformanceUri,
  type ConformsToOptions,
  type ConformsToResult,
  conformsTo,
} from "./api/conforms-to/index.js";
export type { Renaming } from "./api/conforms-to/rename-uri.js";
export { assembleContext, type ContextOptions, type ContextResult } from "./api/context.js";
export { type DiffOptions, diff, diffSchemas } from "./api/diff/index.js";
export { type ExamplesOptions, type ExamplesResult, validateExamples } from "./api/examples.js";
export { type ConvertFormOptions, convertForm } from "./api/forms/convert.js";
export { type FormsOptions, type FormsResult, writeForms } from "./api/forms/index.js";
export { type FramedResult, type FrameOptions, type FrameResult, frameRecords } from "./api/frame.js";
export { type InitOptions, type InitResult, initRegister } from "./api/init.js";
export { type NewBlockOptions, type NewBlockResult, newBlock } from "./api/new.js";
export { type OpenApiOptions, writeOpenApi } from "./api/openapi.js";
export { type PostprocessOptions, type PostprocessResult, postprocess } from "./api/postprocess/index.js";
export { checkRedirects, type RedirectsOptions, type RedirectsResult } from "./api/redirects.js";
export { type WriteRegisterOptions, type WriteRegisterResult, writeRegister } from "./api/register.js";
export {
  type RenamedFile,
  type RenameKind,
  type RenameOptions,
  type RenameResult,
  rename,
} from "./api/rename/index.js";
export { type ReportOptions, type ReportResult, writeReport } from "./api/report.js";
export {
  type Resolved,
  type ResolveOneOptions,
  type ResolveOptions,
  resolveAll,
  resolveBlock,
  resolveFile,
  resolveSchema,
  stringifySchema,
} from "./api/resolve.js";
export { type SampleOptions, sampleBlock, sampleSchema } from "./api/sample.js";
export { type SchemaJsonOptions, writeSchemaJson } from "./api/schema-json.js";
export { type SiteServer, serve } from "./api/serve/index.js";
export type { ServeOptions } from "./api/serve/options.js";
export { type CheckShapesOptions, type CheckShapesResult, checkShapes } from "./api/shapes/check.js";
export { mergeShapes, type ShapesOptions, type ShapesResult, shapesFromSchema } from "./api/shapes/index.js";
export type { WriteResult } from "./api/shared/write-generated.js";
export { type WriteSiteOptions, type WriteSiteResult, writeSite } from "./api/site/index.js";
export { type SpecOptions, type SpecResult, writeSpec } from "./api/spec/index.js";
export { type LintSpecResult, lintSpec } from "./api/spec/lint.js";
export { type TableOptions, writeTable } from "./api/table.js";
export { type TreeOptions, type TreeResult, writeTree } from "./api/tree.js";
export { type TypesOptions, writeTypes } from "./api/types.js";
export { type UpliftOptions, type UpliftResult, upliftRecords } from "./api/uplift.js";
export { type RecordResult, type ValidateOptions, type ValidateResult, validateRecords } from "./api/validate.js";
export { type VendorOptions, type VendorResult, vendor } from "./api/vendor/index.js";
export type { ClassResult } from "./check/api/check-classes.js";
export type { Coverage } from "./check/audit/properties.js";
export type { AuditDiagnostic, AuditedBlock, AuditResult, AuditSummary } from "./check/audit/result.js";
export type { AspectDiff, BlockDiff, DiffCause, DiffChange, DiffResult, SchemaDiff } from "./check/diff/result.js";
export type { ExampleResult } from "./check/examples/result.js";
export type { Redirect } from "./check/redirects/redirect-list.js";
export type { CheckedShapes, ShapesDiagnostic } from "./check/shapes/result.js";
export type { SpecCounts } from "./check/spec/identifier-rules.js";
export type { Code } from "./diagnostics/codes.js";
export { BblocksError, type Diagnostic, type Severity } from "./diagnostics/diagnostic.js";
export type { Place } from "./diagnostics/place.js";
export type { LineChange } from "./edit/edit.js";
export type { Form } from "./emit/forms/convert.js";
export { ExactNumber } from "./json/exact-number.js";
export type { Json, JsonObject } from "./json/value.js";
export type { Samples } from "./reason/sample/sample.js";
export type { RegisterOptions } from "./register/open-register.js";
export type { Watcher } from "./register/watch-register.js";
export type { MergeMode } from "./schema/merge/merger.js";
export type { Shape } from "./schema/render/shapes.js";
