import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Json } from "../../json/value.js";

/** For a disagreement, its own place is the shape's line, `rule` is the schema's, and `pointer` leads into the witness. */
export interface ShapesDiagnostic extends Diagnostic {
  /** A whole record that the block's schema accepts and its shapes refuse. */
  witness?: Json;
}

export interface CheckedShapes {
  /** The block's path under the sources folder. */
  block: string;
  diagnostics: ShapesDiagnostic[];
}
