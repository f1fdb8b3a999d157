import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Json } from "../../json/value.js";
import type { SchemaVerdict } from "../../reason/compare/comparer.js";
import type { Effect } from "../../reason/compare/edit.js";

export type DiffVerdict = SchemaVerdict | "added" | "removed";

/** A line on one side. The file is relative to that side's root, or a URL. */
export interface DiffLine {
  file: string;
  line?: number;
}

export interface DiffChange {
  kind: "schema" | "term" | "shapes" | "moved" | "version" | "conformance-uri";
  message: string;
  /** Of a change to a schema, at its own place. */
  effect?: Effect;
  old?: DiffLine;
  new?: DiffLine;
}

export interface FailingExample {
  /** Relative to the block's folder on the old side. */
  example: string;
  /** Its first fault on the new side. */
  message: string;
}

export interface SchemaDiff {
  verdict: SchemaVerdict;
  /** With `additive` and `breaking`: a whole record that the old schema accepts and the new one refuses. */
  witness?: Json;
  /** With `unknown`: where the comparison got stuck. */
  stuck?: string;
  /** `refusesWitness` marks those for which the witness is refused. */
  changes: (DiffChange & { refusesWitness?: true })[];
}

export interface BlockDiff extends Omit<SchemaDiff, "verdict"> {
  /** Its path under the sources folder. */
  block: string;
  isProfile: boolean;
  verdict: DiffVerdict;
  /** The old examples that passed, and fail the new schema or shapes. */
  failingExamples: FailingExample[];
}

/** One change, with all that it reaches. */
export interface DiffCause extends DiffChange {
  blocks: string[];
  /** The block whose old schema accepts `witness`. */
  shownBy?: string;
  /** A record that is refused for this change. */
  witness?: Json;
  /** Whether the witness shows a breaking change, and not only an additive one. */
  breaks?: true;
}

export interface DiffResult {
  /** Every block of either side, in the order of their paths. */
  blocks: BlockDiff[];
  /** The worst first. */
  causes: DiffCause[];
  /** Whether the command exits with 0. */
  passed: boolean;
  /** Warnings, such as what is wrong with the sources of a block that is `unknown`. */
  diagnostics: Diagnostic[];
}
