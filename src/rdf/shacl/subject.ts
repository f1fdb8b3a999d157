import type { Quad } from "@rdfjs/types";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { Graph } from "../graph.js";
import { Tracer } from "../jsonld/trace.js";
import type { Uplifted } from "../jsonld/uplift.js";
import type { TurtleDocument } from "../parse-turtle.js";
import type { ShaclResult } from "./constraint.js";

type Located = Place & { pointer?: string };

/** A document as RDF, with the way back to its lines. */
export interface Subject {
  quads: Quad[];
  prefixes: Record<string, string>;
  start(): Located;
  locator(): Promise<(result: ShaclResult) => Located>;
}

export function subjectOfTurtle(turtle: TurtleDocument): Subject {
  const placeOf = (quad: Quad | undefined): Place => (quad ? turtle.place(quad) : { file: turtle.file });
  return {
    quads: turtle.quads,
    prefixes: turtle.prefixes,
    start: () => placeOf(turtle.quads[0]),
    async locator() {
      const graph = new Graph(turtle.quads);
      return ({ focus, path, value }) => {
        const nearestFirst = [graph.match(focus, path, path && value), graph.match(focus, path), graph.match(focus)];
        return placeOf([...nearestFirst, graph.match(null, null, focus)].find(({ size }) => size > 0)?.[0]);
      };
    },
  };
}

export function subjectOfJson(document: ParsedDocument, { quads, prefixes, statements, nodes }: Uplifted): Subject {
  const at = (pointer = ""): Located => ({ ...document.place(pointer), pointer });
  return {
    quads,
    prefixes,
    start: at,
    async locator() {
      const tracer = new Tracer(statements, nodes);
      return ({ focus, path, value }) => at(tracer.pointerOf(focus, path, value));
    },
  };
}
