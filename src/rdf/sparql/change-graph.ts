/** SPARQL as an uplift step or a transform. Both throw a `BblocksError`, with its place, for a query that cannot be run. */
import type { Quad } from "@rdfjs/types";
import { Graph } from "../graph.js";
import { type Engine, withinTime } from "./engine.js";
import { Query, type QuerySource } from "./query.js";
import { Sparql } from "./sparql.js";

function change(form: "CONSTRUCT" | "UPDATE", quads: Quad[], source: QuerySource, engine: Engine): Quad[] {
  const query = new Query(source, { form });
  const sparql = new Sparql(new Graph(quads), { engine });
  try {
    return withinTime(engine, {
      triples: quads.length,
      run: () => (form === "UPDATE" ? sparql.update(query) : sparql.construct(query)),
      culprit: () => ({ what: "this query", ...source.place(0) }),
    });
  } finally {
    sparql.close();
  }
}

/** The triples that a CONSTRUCT query makes of a graph. */
export const construct = (quads: Quad[], source: QuerySource, engine: Engine): Quad[] =>
  change("CONSTRUCT", quads, source, engine);

/** A graph after an INSERT or DELETE. */
export const update = (quads: Quad[], source: QuerySource, engine: Engine): Quad[] =>
  change("UPDATE", quads, source, engine);
