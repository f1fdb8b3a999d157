import type { Term } from "@rdfjs/types";
import { cached, memoized } from "../../../cache.js";
import { distinctTerms, keyOf, SH } from "../../graph.js";
import type { TurtleDocument } from "../../parse-turtle.js";
import { CONSTRAINTS, TARGETS } from "../terms.js";
import { readShape } from "./read-shape.js";
import type { ShaclShape } from "./shape.js";
import { ShapesTriples } from "./shapes-triples.js";

export { QUERY_KEYWORDS } from "./shapes-triples.js";

/** The shapes of one Turtle file. Each is read when it is first asked for. */
export class ShapesGraph extends ShapesTriples {
  private readonly known = new Map<string, ShaclShape>();
  readonly shapeOf = (node: Term): ShaclShape => cached(this.known, keyOf(node), () => readShape(this, node));
  /** The shapes that have a target and are not switched off, in the file's order. */
  readonly targeting = this.shapesWith(TARGETS).filter(({ isActive }) => isActive);

  private shapesWith(keywords: readonly string[]): ShaclShape[] {
    const predicates = new Set(keywords.map((it) => SH + it));
    const nodes = this.graph.quads.flatMap((it) => (predicates.has(it.predicate.value) ? it.subject : []));
    return distinctTerms([...nodes, ...this.classes]).map(this.shapeOf);
  }

  /** Every node with a target, a path or a constraint, whether or not a target leads to it. */
  get shapes(): ShaclShape[] {
    return this.shapesWith([...TARGETS, "path", ...CONSTRAINTS]);
  }
}

export const shapesGraphOf = memoized((turtle: TurtleDocument) => new ShapesGraph(turtle));
