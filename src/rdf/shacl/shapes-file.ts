import type { Term } from "@rdfjs/types";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { distinctTerms, Graph, RDF, RDFS, SH } from "../graph.js";
import type { TurtleDocument } from "../parse-turtle.js";
import { prologueOf, refusalOf } from "../sparql/query.js";
import { reviewShapes } from "./review-shapes.js";

export type Level = "Violation" | "Warning" | "Info";

const TARGETS = ["targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf", "target"];
const LEVELS: Level[] = ["Violation", "Warning", "Info"];

/** A severity of another vocabulary counts as a violation; `sh:info` is plainly `sh:Info`. */
export function levelOf(severity: Term | undefined): Level {
  return LEVELS.find((level) => severity?.value.toLowerCase() === (SH + level).toLowerCase()) ?? "Violation";
}

/** One file of shapes. Each is validated on its own, so that two files can give one name to different shapes. */
export class ShapesFile {
  readonly graph: Graph;
  /** The shapes that have a target, in the file's order. */
  readonly targeting: Term[];
  /** The shapes that are classes, and so target their instances. */
  readonly classes: Term[];
  /** Its mistakes, and what is not evaluated. */
  readonly diagnostics: Diagnostic[];
  private readonly queries = new Map<string, string | undefined>();

  constructor(readonly turtle: TurtleDocument) {
    const graph = new Graph(turtle.quads);
    const isShape = (node: Term): boolean =>
      graph
        .objects(node, `${RDF}type`)
        .some(({ value }) => value === `${SH}NodeShape` || value === `${SH}PropertyShape`);
    const kinds = [`${RDFS}Class`, "http://www.w3.org/2002/07/owl#Class"];
    this.graph = graph;
    this.classes = kinds.flatMap((kind) => graph.instancesOf(kind)).filter(isShape);
    const targeted = graph.quads.filter(({ predicate }) => TARGETS.some((name) => predicate.value === SH + name));
    this.targeting = distinctTerms([...targeted.map(({ subject }) => subject), ...this.classes]);
    this.diagnostics = reviewShapes(graph, turtle);
  }

  values(node: Term, keyword: string): Term[] {
    return this.graph.objects(node, SH + keyword);
  }

  /** The `sh:select` of a target or a constraint, with its prefixes; undefined for one that is not run. */
  queryOf(holder: Term): string | undefined {
    if (!this.queries.has(holder.value)) {
      const text = this.values(holder, "select")[0]?.value;
      const isRun = text !== undefined && refusalOf(text) === undefined;
      this.queries.set(holder.value, isRun ? prologueOf(this.graph, holder, this.turtle.prefixes) + text : undefined);
    }
    return this.queries.get(holder.value);
  }

  /** Where a keyword of a shape is written, or else the shape. */
  place(node: Term, keyword?: string, value?: Term): Place {
    const [quad] = [...(keyword ? this.graph.match(node, SH + keyword, value) : []), ...this.graph.match(node)];
    return quad ? this.turtle.place(quad) : { file: this.turtle.file };
  }
}
