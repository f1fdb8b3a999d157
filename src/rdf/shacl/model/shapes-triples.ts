import type { Term } from "@rdfjs/types";
import type { Place } from "../../../diagnostics/place.js";
import { distinctTerms, Graph, OWL_IMPORTS, RDFS, SH, TYPE } from "../../graph.js";
import type { TurtleDocument } from "../../parse-turtle.js";
import type { QuerySource } from "../../sparql/query.js";
import type { Bindings } from "../../sparql/sparql.js";
import { isTrue } from "./shape.js";

export const QUERY_KEYWORDS = ["select", "ask", "construct"] as const;
export type QueryKeyword = (typeof QUERY_KEYWORDS)[number];

/** A `sh:parameter` of a constraint component, a target type or a function. */
export interface Parameter {
  predicate: string;
  /** Its variable. */
  name: string;
  isOptional: boolean;
}

/** The triples of a shapes file, asked in the words of SHACL. */
export class ShapesTriples {
  readonly graph: Graph;
  /** The shapes that are classes, and so target their instances. */
  readonly classes: Term[];
  /** The constraint components that it defines by queries. */
  readonly components: Term[];

  constructor(readonly turtle: TurtleDocument) {
    const graph = new Graph(turtle.quads);
    const isShape = (node: Term): boolean =>
      graph.objects(node, TYPE).some(({ value }) => value === `${SH}NodeShape` || value === `${SH}PropertyShape`);
    const kinds = [`${RDFS}Class`, "http://www.w3.org/2002/07/owl#Class"];
    const validated = ["validator", "nodeValidator", "propertyValidator"].flatMap((it) => graph.subjects(SH + it));
    this.graph = graph;
    this.classes = kinds.flatMap((kind) => graph.instancesOf(kind)).filter(isShape);
    this.components = distinctTerms(validated).filter(({ value }) => !value.startsWith(SH));
  }

  values(node: Term | string, keyword: string): Term[] {
    return this.graph.objects(node, SH + keyword);
  }

  isActive(node: Term): boolean {
    return !this.values(node, "deactivated").some(isTrue);
  }

  /** Where a keyword of a shape is written, or else the shape. A keyword outside SHACL is given by its IRI. */
  place(node: Term, keyword?: string, value?: Term): Place {
    const predicate = keyword?.includes(":") ? keyword : SH + keyword;
    const quad = (keyword && this.graph.match(node, predicate, value)[0]) || this.graph.match(node)[0];
    return quad ? this.turtle.place(quad) : { file: this.turtle.file };
  }

  /** Which kind of query a node holds, if any. */
  queryKeywordOf(holder: Term | string): QueryKeyword | undefined {
    return QUERY_KEYWORDS.find((keyword) => this.values(holder, keyword).length > 0);
  }

  /** A query has `sh:prefixes` over the file's own `@prefix` lines, which other validators also let it use. */
  querySource(holder: Term | string, keyword = this.queryKeywordOf(holder) ?? "select"): QuerySource {
    const [literal] = this.values(holder, keyword);
    if (!literal) throw new Error(`it has no sh:${keyword}`);
    const prefixes = new Map(Object.entries(this.turtle.prefixes));
    const sources = new Map(this.values(holder, "prefixes").map((term) => [term.value, term]));
    for (const source of sources.values()) {
      for (const imported of this.graph.objects(source, OWL_IMPORTS)) sources.set(imported.value, imported);
      for (const declaration of this.values(source, "declare")) {
        const [name, iri] = ["prefix", "namespace"].map((it) => this.values(declaration, it)[0]);
        if (name && iri) prefixes.set(name.value, iri.value);
      }
    }
    const place: QuerySource["place"] = (offset) => this.turtle.placeIn(literal, offset);
    return { text: literal.value, prefixes: Object.fromEntries(prefixes), place };
  }

  /** In the order of a function's arguments: by `sh:order`, or else by name. */
  parametersOf(holder: Term | string): Parameter[] {
    const parameters = this.values(holder, "parameter").map((node) => {
      const [path, optional, order] = ["path", "optional", "order"].map((it) => this.values(node, it)[0]);
      const predicate = path?.value ?? "";
      const name = predicate.replace(/^.*[#/:]/, "");
      return { predicate, name, isOptional: isTrue(optional), order: Number(order?.value ?? 0) };
    });
    return parameters.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1));
  }

  /** Each way to give a holder's parameters one of a node's values. None, if the node lacks a required one. */
  argumentsOf(node: Term, holder: Term): Bindings[] {
    return this.parametersOf(holder).reduce<Bindings[]>(
      (all, { predicate, name, isOptional }) => {
        const values = this.graph.objects(node, predicate);
        const choices = values.length === 0 && isOptional ? [undefined] : values;
        return all.flatMap((bindings) => choices.map((value) => ({ ...bindings, [name]: value })));
      },
      [{}],
    );
  }
}
