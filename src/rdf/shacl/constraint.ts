import type { Term } from "@rdfjs/types";
import type { Graph } from "../graph.js";
import type { Solution } from "../sparql/dataset.js";
import type { Query } from "../sparql/query.js";
import type { Bindings } from "../sparql/sparql.js";
import type { Level } from "./model/shape.js";

/** One breach of a constraint. */
export interface Breach {
  value?: Term;
  /** A node of the shapes graph, or a predicate. */
  path?: Term;
  level?: Level;
  /** The variables of a SPARQL constraint, for its message. */
  solution?: Solution;
  /** Where its `sh:message` may stand, other than on the shape. */
  messageHolders?: Term[];
  /** Why it is one, where the constraint and the value do not show that. */
  reason?: string;
  /** For `sh:node` and `sh:or`: the other shapes, none of which the value fits. */
  unmet?: Term[];
}

export interface ShaclResult extends Omit<Breach, "unmet"> {
  level: Level;
  focus: Term;
  shape: Term;
  /** The constraint's keyword, such as "minCount", or else the IRI of a parameter; and what it holds. */
  keyword: string;
  parameter: Term;
  component: string;
  /** The first thing that the value breaks in each of the shapes that it fits none of. */
  causesOf?(): ShaclResult[];
}

/** What a constraint may ask while it checks a node. */
export interface Surroundings {
  data: Graph;
  conforms(node: Term, shape: Term): boolean;
  select(query: Query, bindings: Bindings): Solution[];
  ask(query: Query, bindings: Bindings): boolean;
}

export type Check = (focus: Term, values: Term[], surroundings: Surroundings) => Breach[];
