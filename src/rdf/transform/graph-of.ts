import type { Quad } from "@rdfjs/types";
import { DataFactory } from "n3";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import { keyOf } from "../graph.js";
import type { ContextSource } from "../jsonld/contexts.js";
import type { Statement } from "../jsonld/trace.js";
import { uplift } from "../jsonld/uplift.js";
import type { TurtleDocument } from "../parse-turtle.js";
import { type Subject, subjectOfJson, subjectOfTurtle } from "../shacl/subject.js";
import type { Engine } from "../sparql/engine.js";
import { writeTurtle } from "../write-turtle.js";
import { changeGraph, type Program, programFailed } from "./program.js";

/** What Node and a browser each provide in their own way. */
export interface RdfHost extends Engine {
  loader: ContextSource;
  /** The document that a jq step makes of another. */
  applyJq?(program: Program, document: ParsedDocument): Promise<ParsedDocument>;
}

/** How a block's documents become RDF. */
export interface Meaning {
  contexts: Json[];
  /** Those of `semantic-uplift.yaml`. */
  steps?: Program[];
}

export interface JsonInput {
  document: ParsedDocument;
  prefixes?: Record<string, string>;
  base: string;
  isRecord?: boolean;
  /** A node that is dropped for its `@id` is an error. */
  needsEveryNode?: boolean;
  /** It is declared to be JSON-LD, which says all by itself: neither the block's context nor its jq steps apply. */
  standsAlone?: boolean;
}

export type RdfInput = JsonInput | { turtle: TurtleDocument };

export interface DocumentGraph extends Subject {
  /** For JSON: the document after the jq steps. */
  json?: Json;
  /** For JSON: the triples before the steps that change the graph. */
  statements?: Statement[];
}

/** jq steps, JSON-LD to RDF, then the other steps. Adds what is dropped to `notes`. Throws a `BblocksError`. */
export async function graphOf(
  input: RdfInput,
  { contexts, steps = [] }: Meaning,
  host: RdfHost,
  notes: Diagnostic[],
): Promise<DocumentGraph> {
  if ("turtle" in input) return subjectOfTurtle(input.turtle);
  const { prefixes, base, isRecord, needsEveryNode, standsAlone } = input;
  let { document } = input;
  for (const step of standsAlone ? [] : steps.filter(({ type }) => type === "jq")) {
    if (!host.applyJq) throw programFailed(step, "it cannot be run here");
    document = await host.applyJq(step, document);
  }
  const all = [...(prefixes ? [prefixes] : []), ...(standsAlone ? [] : contexts)];
  const uplifted = await uplift(
    document,
    { contexts: all, base, isRecord, needsEveryNode, loader: host.loader },
    notes,
  );
  const graph = { ...subjectOfJson(document, uplifted), json: document.value, statements: uplifted.statements };
  for (const step of steps) if (step.type !== "jq") graph.quads = await changeGraph(step, graph, host);
  return graph;
}

/** A document's triples, each in the graph that the document puts it in. Shapes see them all as one graph. */
export function datasetOf({ quads, statements = [] }: Pick<DocumentGraph, "quads" | "statements">): Quad[] {
  if (!statements.some(({ graph }) => graph)) return quads;
  const textOf = ({ subject, predicate, object }: Quad): string => [subject, predicate, object].map(keyOf).join(" ");
  const homes = new Map<string, Statement["graph"][]>();
  for (const { quad, graph } of statements) homes.set(textOf(quad), [...(homes.get(textOf(quad)) ?? []), graph]);
  return quads.flatMap((quad) =>
    (homes.get(textOf(quad)) ?? [undefined]).map((graph) =>
      DataFactory.quad(quad.subject, quad.predicate, quad.object, graph as never),
    ),
  );
}

/**
 * The default graph as Turtle. As in the OGC pipeline, that includes each `@graph` without an `@id`.
 * Adds a warning to `notes` where a graph is left out or merged.
 */
export function turtleOf(graph: DocumentGraph, notes: Diagnostic[], labelStart?: string): string {
  const unnamed = graph.statements?.find(({ isInUnnamedGraph }) => isInUnnamedGraph);
  const statements = unnamed
    ? graph.statements?.map((it) => (it.isInUnnamedGraph ? { ...it, graph: undefined } : it))
    : graph.statements;
  const dataset = datasetOf({ quads: graph.quads, statements });
  const hint = "`bblocks uplift --format nquads` keeps it";
  if (unnamed) {
    const message = "a @graph without an @id is a graph of its own, which its Turtle merges with the other triples";
    notes.push(warning("jsonld-nonstandard", message, { ...graph.start(), hint: `${hint} apart` }));
  }
  const triples = dataset.filter((quad) => quad.graph.termType === "DefaultGraph");
  if (triples.length < dataset.length) {
    const message = "its Turtle lacks what stands in a named graph, such as a @graph beside an @id";
    notes.push(warning("jsonld-dropped", message, { ...graph.start(), hint }));
  }
  return writeTurtle(triples, graph.prefixes, labelStart);
}
