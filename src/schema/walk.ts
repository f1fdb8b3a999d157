import type { SchemaNode } from "./node.js";

/** Every node that the roots lead to, each once, nearest first. Stops early once it has more than `limit`. */
export function reachable(
  roots: Iterable<SchemaNode>,
  limit = Number.POSITIVE_INFINITY,
  edges = (node: SchemaNode): readonly SchemaNode[] => node.children,
): Set<SchemaNode> {
  const found = new Set(roots);
  for (const node of found) {
    if (found.size > limit) break;
    for (const child of edges(node)) found.add(child);
  }
  return found;
}

export interface Component<T> {
  members: T[];
  cyclic: boolean;
}

interface Visit<T> {
  item: T;
  next: readonly T[];
  done: number;
  index: number;
  lowest: number;
  open: boolean;
}

/** Strongly connected components, each after all that it leads to. Tarjan's algorithm, without recursion. */
export function components<T>(roots: Iterable<T>, edges: (item: T) => readonly T[]): Component<T>[] {
  const visits = new Map<T, Visit<T>>();
  const unassigned: Visit<T>[] = [];
  const path: Visit<T>[] = [];
  const found: Component<T>[] = [];
  const enter = (item: T): void => {
    const visit = { item, next: edges(item), done: 0, index: visits.size, lowest: visits.size, open: true };
    visits.set(item, visit);
    unassigned.push(visit);
    path.push(visit);
  };
  for (const root of roots) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.done < visit.next.length) {
        const item = visit.next[visit.done++] as T;
        const known = visits.get(item);
        if (!known) enter(item);
        else if (known.open) visit.lowest = Math.min(visit.lowest, known.index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest !== visit.index) continue;
      const closed = unassigned.splice(unassigned.lastIndexOf(visit));
      for (const member of closed) member.open = false;
      found.push({
        members: closed.map(({ item }) => item),
        cyclic: closed.length > 1 || visit.next.includes(visit.item),
      });
    }
  }
  return found;
}
