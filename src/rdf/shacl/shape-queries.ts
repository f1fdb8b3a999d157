import type { Term } from "@rdfjs/types";
import { cached } from "../../cache.js";
import { keyOf } from "../graph.js";
import { Names } from "../names.js";
import type { Definition } from "../sparql/functions.js";
import { withFullIris } from "../sparql/prefixes.js";
import { Query } from "../sparql/query.js";
import { QueryFault, tokensOf } from "../sparql/tokens.js";
import type { PropertyPath } from "./model/path.js";
import type { ShapesGraph } from "./model/shapes-graph.js";
import type { QueryKeyword } from "./model/shapes-triples.js";

export interface Use {
  /** The variables that are bound beforehand. */
  bound?: string[];
  isConstraint?: boolean;
  /** The `sh:path` behind `$PATH`. */
  path?: PropertyPath;
}

export type PreparedShapes = ShapesGraph & { queries: ShapeQueries };

/** The queries of a shapes file, each prepared at its first use. */
export class ShapeQueries {
  private readonly prepared = new Map<string, Query>();

  constructor(private readonly file: ShapesGraph) {}

  private readonly definitionOf = (iri: string): Definition | undefined => {
    const keyword = this.file.queryKeywordOf(iri);
    if (!keyword) return undefined;
    const { text, prefixes } = this.file.querySource(iri, keyword);
    const parameters = this.file.parametersOf(iri).map(({ name }) => name);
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
    const written = path && new Names().path(path);
    return cached(this.prepared, `${keyOf(holder)} ${keyword} ${bound} ${isConstraint} ${written}`, () => {
      const form = keyword.toUpperCase() as Uppercase<QueryKeyword>;
      const options = { form, isConstraint, path: written, definitionOf: this.definitionOf };
      const source = this.file.querySource(holder, keyword);
      return new Query(source, { ...options, bound: bound && [...bound, "shapesGraph", "currentShape"] });
    });
  }
}
