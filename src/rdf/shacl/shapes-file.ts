import type { Term } from "@rdfjs/types";
import { cached } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { keyOf, SH } from "../graph.js";
import { type CompiledShape, compileShape } from "./compile-shape.js";
import { QUERY_KEYWORDS, ShapesGraph } from "./model/shapes-graph.js";
import { reviewShapes } from "./review-shapes.js";
import { ShapeQueries } from "./shape-queries.js";

/** One file of shapes, ready to apply. Each is validated on its own, so that two can give one name to different shapes. */
export class ShapesFile extends ShapesGraph {
  readonly queries = new ShapeQueries(this);
  /** Its mistakes, and what is not evaluated. */
  readonly diagnostics: Diagnostic[] = reviewShapes(this);
  private readonly texts = QUERY_KEYWORDS.flatMap((keyword) => this.graph.objects(null, SH + keyword));
  readonly usesSparql = this.texts.length > 0;
  /** Whether a query reads `$shapesGraph`. */
  readonly queriesItself = this.texts.some(({ value }) => /[?$]shapesGraph\b/.test(value));
  private readonly compiled = new Map<string, CompiledShape>();

  compiledShapeOf(node: Term): CompiledShape {
    return cached(this.compiled, keyOf(node), () => compileShape(this, this.shapeOf(node)));
  }
}
