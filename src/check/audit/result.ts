import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Coverage } from "./properties.js";

/** Null where there is nothing to measure, or the schema cannot be linked. */
export interface BlockCoverage {
  examples: Coverage | null;
  shapes: Coverage | null;
}

export interface AuditDiagnostic extends Diagnostic {
  /** Whether `fix` has a mend for it. */
  fixable: boolean;
}

export interface AuditedBlock {
  /** Its path under the sources folder. */
  block: string;
  passed: boolean;
  diagnostics: AuditDiagnostic[];
  coverage: BlockCoverage;
}

export interface AuditSummary {
  blocks: number;
  passed: number;
  failed: number;
  errors: number;
  warnings: number;
  infos: number;
  /** How many findings `fix` would mend. */
  fixable: number;
}

export interface AuditResult {
  /** The absolute path of the register's root, which every `file` is relative to. */
  root: string;
  /** Whether nothing fails, in a block or in the register as a whole. */
  passed: boolean;
  summary: AuditSummary;
  blocks: AuditedBlock[];
  /** Every finding, the worst first. One about the whole register has no `block`. */
  diagnostics: AuditDiagnostic[];
  /** What `fix` has mended. */
  fixed: Diagnostic[];
}
