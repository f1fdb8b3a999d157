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
  /** `definition` is an entry of a type library, and `source` an error that the change has brought into a file. */
  kind: "schema" | "term" | "shapes" | "api" | "definition" | "source" | "moved" | "version" | "conformance-uri";
  message: string;
  /** What it does at its own place. Missing where that is not known. */
  effect?: Effect;
  /** Of a property, a term, a definition or a block. */
  renamed?: { from: string; to: string };
  /** The lines of a SPARQL query that differ, each after its `-` or `+`. */
  lines?: string[];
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
  /**
   * With `additive` and `breaking`: a whole record that the old schema accepts and the new one refuses.
   * A break in an API has none.
   */
  witness?: Json;
  /** With `unknown`: where the comparison got stuck. */
  stuck?: string;
  /** `refusesWitness` marks those for which the witness is refused. */
  changes: (DiffChange & { refusesWitness?: true })[];
}

/** The triples that a record gives on one side only, as in N-Triples. Each blank node is `[]`. */
export interface DiffTriples {
  old: string[];
  new: string[];
}

/** What has become of a block's shapes, or of the meaning that its contexts give to records. */
export interface AspectDiff {
  verdict: DiffVerdict;
  /** A whole record that the old schema accepts. The old shapes passed it and the new ones do not, or it gives other triples. */
  witness?: Json;
  /** Of the meaning's witness. */
  triples?: DiffTriples;
  /** With `unknown`: what could not be decided. */
  stuck?: string;
}

export interface BlockDiff extends Omit<SchemaDiff, "verdict"> {
  /** Its path under the sources folder. */
  block: string;
  isProfile: boolean;
  /** The schema's. */
  verdict: DiffVerdict;
  /** Only a type library has `definitions`: the verdict of its `$defs`, which no record of its own may reach. */
  aspects: { shapes: AspectDiff; meaning: AspectDiff; definitions?: AspectDiff };
  /** How its major version or its conformance URI has changed, if so. */
  announced?: string;
  /** Whether it lets the command exit with 0. */
  passed: boolean;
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
  /** What the witness is, where it is no record of `shownBy`. */
  witnessIs?: string;
  /** Of the part of the witness that the change bears on. */
  pointer?: string;
  /** For a term: what the witness gave, and gives. */
  triples?: DiffTriples;
  /** Whether the change is shown to be breaking, and not only additive. */
  breaks?: true;
}

export interface DiffResult {
  /** Every block of either side, in the order of their paths. */
  blocks: BlockDiff[];
  /** The worst first. */
  causes: DiffCause[];
  /** Whether the command exits with 0. */
  passed: boolean;
  /** Warnings, such as what is wrong with the sources of a block that is `unknown`, and the slips that the change has brought. */
  diagnostics: Diagnostic[];
}
