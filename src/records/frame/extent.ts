// The part of a graph that one record holds.
import type { Edge, Resource } from "./graph.js";

/** A node that is a record. */
export interface Root {
  node: Resource;
  /** Edges that lead back to it from a node that many records share, such as their catalogue. */
  backlinks: Edge<Resource>[];
  /** Nodes that nothing in a record leads to, and that belong with this one. */
  strays: Resource[];
}

/** What the records of one graph know of each other. */
export interface Neighbours {
  roots: ReadonlySet<Resource>;
  /** The nodes that earlier records hold. */
  written: ReadonlySet<Resource>;
}

/** The triples that a record may repeat from earlier ones. Without a limit, the output could be the square of the input. */
const MAX_SHARED = 1000;

export class Extent {
  /** The described nodes that the record holds, with their distance from its top. */
  readonly depths = new Map<Resource, number>();
  /** The nodes that more than one edge leads to. */
  readonly shared = new Set<Resource>();
  /** Those left to an earlier record. */
  readonly cut = new Set<Resource>();
  size = 0;

  /** @param reversed the predicates that the context has `@reverse` terms for */
  constructor({ node: root, backlinks, strays }: Root, { roots, written }: Neighbours, reversed: ReadonlySet<string>) {
    const { depths, shared } = this;
    let allowance = MAX_SHARED;
    const reach = (node: Resource, depth: number): void => {
      if (depths.has(node)) shared.add(node);
      else if (roots.has(node) || (node.size === 0 && node.iri !== undefined)) return;
      else if (written.has(node) && node.size > allowance) this.cut.add(node);
      else {
        if (written.has(node)) allowance -= node.size;
        depths.set(node, depth);
      }
    };
    depths.set(root, 0);
    if (backlinks.length > 0) shared.add(root);
    let [visited, pending] = [0, strays];
    for (const [node, depth] of depths) {
      this.size += node.size;
      for (const { object } of node.links) reach(object, depth + 1);
      if (reversed.size > 0 && !written.has(node))
        for (const { subject, predicate } of node.incoming)
          if (reversed.has(predicate) && !depths.has(subject)) reach(subject, depth + 1);
      if (++visited < depths.size) continue;
      // Strays come last, so that the record's own paths are the shortest.
      for (const stray of pending) if (!depths.has(stray) && !roots.has(stray)) depths.set(stray, depth + 1);
      pending = [];
    }
  }
}
