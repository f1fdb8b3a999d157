import type { Diagnostic } from "../../diagnostics/diagnostic.js";

export interface ExampleResult {
  /** The block's path under the sources folder. */
  block: string;
  /** Relative to the block's folder; `examples.yaml` for inline code. */
  file: string;
  /** `file`, and what tells snippets of one file apart. */
  name: string;
  passed: boolean;
  requireFail: boolean;
  /** Null where no schema was applied, as to Turtle. */
  schemaValid: boolean | null;
  /** Null where the shapes were not applied. */
  shacl: { violations: number; warnings: number; infos: number } | null;
  diagnostics: Diagnostic[];
}

/** What is the same of a fault when lines or the items of a list move. */
export interface BaselineFault {
  /** Empty for a fault of the whole register. */
  block: string;
  /** The example, or else the file that holds the fault. */
  file: string;
  code: string;
  severity: string;
  pointer: string;
  message: string;
  count: number;
}

export interface BaselineComparison {
  /** The baseline, relative to the register's root. */
  file: string;
  /** This run's faults that it lists, and those that it does not. */
  known: Diagnostic[];
  added: Diagnostic[];
  /** What it lists and this run no longer finds. */
  gone: BaselineFault[];
}
