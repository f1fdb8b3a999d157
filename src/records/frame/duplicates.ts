// A record that describes one organisation twice gives it two equal blank nodes, say two contact points. The schema
// may allow just one, so each mention of the organisation has to take its own again.
import { keyOf } from "../../rdf/graph.js";
import type { Extent } from "./extent.js";
import type { Edge, Resource } from "./graph.js";

const MAX_DEPTH = 6;

/** The same for values that look the same. */
function looksOf({ object }: Edge, extent: Extent, depth: number): string {
  if (object.termType === "Literal") return keyOf(object);
  if (object.termType === "List") return `(${object.items.map((it) => looksOf(it, extent, depth + 1))})`;
  if (object.iri !== undefined || extent.shared.has(object) || depth > MAX_DEPTH) return `#${object.number}`;
  const edges = [...object.properties.values()].flat();
  return JSON.stringify(edges.map((it) => `${it.predicate} ${looksOf(it, extent, depth + 1)}`).sort());
}

/** For each node that is mentioned several times, the edges whose value looks like that of an earlier one. */
export function duplicatesIn(extent: Extent): Map<Resource, Edge[]> {
  const found = new Map<Resource, Edge[]>();
  for (const node of extent.shared) {
    const seen = new Set<string>();
    const isRepeat = (edge: Edge): boolean =>
      seen.size === seen.add(`${edge.predicate} ${looksOf(edge, extent, 0)}`).size;
    const edges = [...node.properties.values()].flatMap((all) => (all.length > 1 ? all.filter(isRepeat) : []));
    if (edges.length > 0) found.set(node, edges);
  }
  return found;
}
