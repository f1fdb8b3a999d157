import type { Term } from "@rdfjs/types";
import { type Graph, keyOf, OWL_IMPORTS, SH } from "../graph.js";
import { Names } from "../names.js";
import type { TurtleDocument } from "../parse-turtle.js";
import type { Definition } from "../sparql/functions.js";
import { withFullIris } from "../sparql/prefixes.js";
import { Query, type QuerySource } from "../sparql/query.js";
import { QueryFault, tokensOf } from "../sparql/tokens.js";
import { isTrue } from "./core-constraints.js";

/** A `sh:parameter` of a constraint component, a target type or a function. */
export interface Parameter {
  predicate: string;
  /** Its variable. */
  name: string;
  isOptional: boolean;
}

export interface Use {
  /** The variables that are bound beforehand. */
  bound?: string[];
  isConstraint?: boolean;
  /** The `sh:path` behind `$PATH`. */
  path?: Term;
}

export const QUERY_KEYWORDS = ["select", "ask", "construct"] as const;
export type QueryKeyword = (typeof QUERY_KEYWORDS)[number];

/** The queries of a shapes file, each prepared at its first use. */
export class ShapeQueries {
  private readonly prepared = new Map<string, Query>();

  constructor(
    private readonly graph: Graph,
    private readonly turtle: TurtleDocument,
  ) {}

  /** Which kind of query a node holds, if any. */
  keywordOf(holder: Term | string): QueryKeyword | undefined {
    return QUERY_KEYWORDS.find((keyword) => this.graph.objects(holder, SH + keyword).length > 0);
  }

  /** In the order of a function's arguments: by `sh:order`, or else by name. */
  parametersOf(holder: Term | string): Parameter[] {
    const first = (node: Term, keyword: string): Term | undefined => this.graph.objects(node, SH + keyword)[0];
    const parameters = this.graph.objects(holder, `${SH}parameter`).map((node) => {
      const predicate = first(node, "path")?.value ?? "";
      const name = predicate.replace(/^.*[#/:]/, "");
      return {
        predicate,
        name,
        isOptional: isTrue(first(node, "optional")),
        order: Number(first(node, "order")?.value ?? 0),
      };
    });
    return parameters.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1));
  }

  /** `sh:prefixes` over the file's own `@prefix` lines, which other validators also let a query use. */
  private prefixesOf(holder: Term | string): Record<string, string> {
    const { graph } = this;
    const prefixes = new Map(Object.entries(this.turtle.prefixes));
    const sources = new Map(graph.objects(holder, `${SH}prefixes`).map((term) => [term.value, term]));
    for (const source of sources.values()) {
      for (const imported of graph.objects(source, OWL_IMPORTS)) sources.set(imported.value, imported);
      for (const declaration of graph.objects(source, `${SH}declare`)) {
        const [name, iri] = ["prefix", "namespace"].map((keyword) => graph.objects(declaration, SH + keyword)[0]);
        if (name && iri) prefixes.set(name.value, iri.value);
      }
    }
    return Object.fromEntries(prefixes);
  }

  private sourceOf(holder: Term | string, keyword: QueryKeyword): QuerySource {
    const [literal] = this.graph.objects(holder, SH + keyword);
    if (!literal) throw new Error(`it has no sh:${keyword}`);
    const place: QuerySource["place"] = (offset) => this.turtle.placeIn(literal, offset);
    return { text: literal.value, prefixes: this.prefixesOf(holder), place };
  }

  private readonly definitionOf = (iri: string): Definition | undefined => {
    const keyword = this.keywordOf(iri);
    if (!keyword) return undefined;
    const { text, prefixes } = this.sourceOf(iri, keyword);
    const parameters = this.parametersOf(iri).map(({ name }) => name);
    try {
      return { body: withFullIris(tokensOf(text), prefixes), parameters };
    } catch (thrown) {
      // Read as a query of its own, it throws with its own place.
      if (thrown instanceof QueryFault) this.of(iri, keyword);
      throw thrown;
    }
  };

  /** Throws a `BblocksError` for a query that is refused. */
  of(holder: Term | string, keyword: QueryKeyword, { bound, isConstraint, path }: Use = {}): Query {
    const key = `${keyOf(holder)} ${keyword} ${bound} ${isConstraint} ${path && keyOf(path)}`;
    const query =
      this.prepared.get(key) ??
      new Query(this.sourceOf(holder, keyword), {
        form: keyword.toUpperCase() as Uppercase<QueryKeyword>,
        bound: bound && [...bound, "shapesGraph", "currentShape"],
        isConstraint,
        path: path && new Names().path(this.graph, path),
        definitionOf: this.definitionOf,
      });
    this.prepared.set(key, query);
    return query;
  }
}
