import type { Term } from "@rdfjs/types";
import { type Graph, keyOf, SH } from "../../graph.js";

const WRAPPERS = ["zeroOrMore", "oneOrMore", "zeroOrOne", "inverse"] as const;

/** What a `sh:path` holds. */
export type PropertyPath =
  | { kind: "predicate"; iri: string }
  | { kind: "sequence" | "alternative"; parts: PropertyPath[] }
  | { kind: (typeof WRAPPERS)[number]; parts: [PropertyPath] }
  | { kind: "illFormed"; parts: [] };

/** @param known the parts read so far. One that holds itself is met there as ill-formed. */
export function pathAt(graph: Graph, node: Term, known?: Map<string, PropertyPath>): PropertyPath {
  if (node.termType === "NamedNode") return { kind: "predicate", iri: node.value };
  const parts = known ?? new Map<string, PropertyPath>();
  let path = parts.get(keyOf(node));
  if (path) return path;
  path = { kind: "illFormed", parts: [] };
  parts.set(keyOf(node), path);
  const inner = (part: Term): PropertyPath => pathAt(graph, part, parts);
  const held = (kind: string): Term => graph.objects(node, `${SH}${kind}Path`)[0] as Term;
  const [steps, branches] = [graph.list(node), held("alternative") && graph.list(held("alternative"))];
  const wrapper = WRAPPERS.find(held);
  if (steps) path = { kind: "sequence", parts: steps.map(inner) };
  else if (branches) path = { kind: "alternative", parts: branches.map(inner) };
  else if (wrapper) path = { kind: wrapper, parts: [inner(held(wrapper))] };
  parts.set(keyOf(node), path);
  return path;
}

/** The properties on any step of a path. */
export const predicatesOf = (path: PropertyPath): string[] =>
  path.kind === "predicate" ? [path.iri] : path.parts.flatMap(predicatesOf);

function mayBeEmpty(path: PropertyPath): boolean {
  if (path.kind === "predicate" || path.kind === "illFormed") return false;
  if (path.kind === "zeroOrMore" || path.kind === "zeroOrOne") return true;
  return path.kind === "alternative" ? path.parts.some(mayBeEmpty) : path.parts.every(mayBeEmpty);
}

/** The properties of the focus node that a path may start with. */
export function firstPredicatesOf(path: PropertyPath): string[] {
  if (path.kind === "predicate") return [path.iri];
  if (path.kind === "inverse") return [];
  const firm = path.kind === "sequence" ? path.parts.findIndex((it) => !mayBeEmpty(it)) : -1;
  return path.parts.slice(0, firm < 0 ? undefined : firm + 1).flatMap(firstPredicatesOf);
}
