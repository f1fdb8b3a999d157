export type { Coverage } from "../../check/audit/properties.js";
export type { AuditDiagnostic, AuditedBlock, AuditResult, AuditSummary } from "../../check/audit/result.js";
export type { LineChange } from "../../edit/edit.js";
export { type AuditOptions, audit } from "./audit.js";
export { type CompareOptions, type CompareResult, type Comparison, compare, type SchemaDifference } from "./compare.js";
export {
  type BlockConformance,
  type ConformanceUri,
  type ConformsToOptions,
  type ConformsToResult,
  conformsTo,
} from "./conforms-to.js";
export type { Renaming } from "./rename-conformance-uri.js";
