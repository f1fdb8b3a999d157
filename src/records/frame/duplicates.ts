// A record that describes one organisation twice gives it two equal blank nodes, say two contact points. The schema
// may allow just one, so each mention of the organisation has to take its own again.
import { cached } from "../../cache.js";
import { keyOf } from "../../rdf/graph.js";
import { type Edge, isNamed, type Resource } from "./graph.js";

const MAX_DEPTH = 6;

/** The same for values that look the same. */
function looksOf({ object }: Edge, depth: number): string {
  if (object.termType === "Literal") return keyOf(object);
  if (object.termType === "List") return `(${object.items.map((it) => looksOf(it, depth + 1))})`;
  if (object.iri !== undefined || object.incoming.length > 1 || depth > MAX_DEPTH) return `#${object.number}`;
  const edges = [...object.properties.values()].flat();
  return `[${edges.map((it) => `${it.predicate} ${looksOf(it, depth + 1)}`).sort()}]`;
}

/** For each of these nodes, the edges whose value looks like that of an earlier one. */
export function duplicatesIn(nodes: Iterable<Resource>): Map<Resource, Set<Edge>> {
  const found = new Map<Resource, Set<Edge>>();
  for (const node of nodes) {
    for (const edges of node.properties.values()) {
      const seen = new Set<string>();
      for (const edge of edges.length > 1 ? edges : [])
        if (!isNamed(edge) && seen.size === seen.add(looksOf(edge, 0)).size)
          cached(found, node, () => new Set()).add(edge);
    }
  }
  return found;
}

/** The nodes that several records lead to. */
function sharedBy(roots: ReadonlySet<Resource>): Set<Resource> {
  const [owners, shared] = [new Map<Resource, Resource>(), new Set<Resource>()];
  for (const root of roots) {
    const pending = [root];
    for (const node of pending) {
      for (const { object } of node.links) {
        if (roots.has(object) || shared.has(object) || owners.get(object) === root) continue;
        if (owners.has(object)) shared.add(object);
        owners.set(object, root);
        pending.push(object);
      }
    }
  }
  return shared;
}

/**
 * In a graph of many records, each has added its copy to the nodes that they share. One copy stays, since each record
 * gets it again. Gives the nodes that had such copies.
 */
export function dropSharedDuplicates(roots: ReadonlySet<Resource>): Resource[] {
  const duplicates = duplicatesIn(sharedBy(roots));
  for (const [node, edges] of duplicates) node.remove(edges);
  return [...duplicates.keys()];
}
