import type { Term } from "@rdfjs/types";
import { distinctTerms, type Graph, keyOf } from "../graph.js";
import type { PropertyPath } from "./model/path.js";

/** The distinct nodes that a path leads to. */
export type Follow = (data: Graph, from: Term) => Term[];

function repeated(step: Follow): Follow {
  return (data, from) => {
    const reached = new Map(step(data, from).map((node) => [keyOf(node), node]));
    for (const node of reached.values()) for (const next of step(data, node)) reached.set(keyOf(next), next);
    return [...reached.values()];
  };
}

const orStaying =
  (path: Follow): Follow =>
  (data, from) =>
    distinctTerms([...path(data, from), from]);

/** Throws for a path that is ill-formed. */
export function following(path: PropertyPath, isInverted = false): Follow {
  if (path.kind === "predicate") {
    const { iri } = path;
    return isInverted ? (data, from) => data.subjects(iri, from) : (data, from) => data.objects(from, iri);
  }
  if (path.kind === "illFormed") throw new Error("its sh:path is no property path");
  const parts = path.parts.map((part) => following(part, isInverted !== (path.kind === "inverse")));
  if (path.kind === "alternative") return (data, from) => distinctTerms(parts.flatMap((part) => part(data, from)));
  if (path.kind === "sequence") {
    if (isInverted) parts.reverse();
    return (data, from) => parts.reduce((nodes, step) => distinctTerms(nodes.flatMap((it) => step(data, it))), [from]);
  }
  const inner = path.kind.endsWith("OrMore") ? repeated(parts[0] as Follow) : (parts[0] as Follow);
  return path.kind.startsWith("zero") ? orStaying(inner) : inner;
}
