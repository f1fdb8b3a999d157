import type { Term } from "@rdfjs/types";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { distinctTerms, Graph, keyOf, RDF, RDFS, SH } from "../graph.js";
import type { TurtleDocument } from "../parse-turtle.js";
import { isTrue } from "./core-constraints.js";
import { reviewShapes } from "./review-shapes.js";
import { readShape, type Shape } from "./shape.js";
import { QUERY_KEYWORDS, ShapeQueries } from "./shape-queries.js";
import { componentsOf } from "./sparql-constraints.js";
import { readTargets, type Targets } from "./targets.js";

const TARGETS = ["targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf", "target"].map((it) => SH + it);

/** One file of shapes. Each is validated on its own, so that two files can give one name to different shapes. */
export class ShapesFile {
  readonly graph: Graph;
  readonly queries: ShapeQueries;
  /** The shapes that have a target and are not switched off, in the file's order. */
  readonly targeting: Term[];
  /** The shapes that are classes, and so target their instances. */
  readonly classes: Term[];
  /** Its mistakes, and what is not evaluated. */
  readonly diagnostics: Diagnostic[];
  readonly usesSparql: boolean;
  /** Whether a query reads `$shapesGraph`. */
  readonly queriesItself: boolean;
  private readonly components: Term[];
  private readonly targets = new Map<Term, Targets>();
  private readonly shapes = new Map<string, Shape>();

  constructor(readonly turtle: TurtleDocument) {
    const graph = new Graph(turtle.quads);
    const isShape = (node: Term): boolean =>
      graph
        .objects(node, `${RDF}type`)
        .some(({ value }) => value === `${SH}NodeShape` || value === `${SH}PropertyShape`);
    const kinds = [`${RDFS}Class`, "http://www.w3.org/2002/07/owl#Class"];
    this.graph = graph;
    this.queries = new ShapeQueries(graph, turtle);
    this.components = componentsOf(graph);
    this.classes = kinds.flatMap((kind) => graph.instancesOf(kind)).filter(isShape);
    const targeted = graph.quads.filter(({ predicate }) => TARGETS.includes(predicate.value));
    this.targeting = distinctTerms([...targeted.map(({ subject }) => subject), ...this.classes]).filter((shape) =>
      this.isActive(shape),
    );
    const texts = QUERY_KEYWORDS.flatMap((keyword) => graph.objects(null, SH + keyword));
    this.usesSparql = texts.length > 0;
    this.queriesItself = texts.some(({ value }) => /[?$]shapesGraph\b/.test(value));
    this.diagnostics = reviewShapes(this, turtle);
  }

  values(node: Term, keyword: string): Term[] {
    return this.graph.objects(node, SH + keyword);
  }

  isActive(node: Term): boolean {
    return !this.values(node, "deactivated").some(isTrue);
  }

  shapeOf(node: Term): Shape {
    const key = keyOf(node);
    let shape = this.shapes.get(key);
    if (!shape) {
      shape = readShape(this, this.components, node);
      this.shapes.set(key, shape);
    }
    return shape;
  }

  /** @param shape one of `targeting` */
  targetsOf(shape: Term): Targets {
    const targets =
      this.targets.get(shape) ??
      readTargets(
        this,
        shape,
        this.classes.some((it) => it.equals(shape)),
      );
    this.targets.set(shape, targets);
    return targets;
  }

  /** Where a keyword of a shape is written, or else the shape. A keyword outside SHACL is given by its IRI. */
  place(node: Term, keyword?: string, value?: Term): Place {
    const predicate = keyword?.includes(":") ? keyword : SH + keyword;
    const quad = (keyword && this.graph.match(node, predicate, value)[0]) || this.graph.match(node)[0];
    return quad ? this.turtle.place(quad) : { file: this.turtle.file };
  }
}
