// Which nodes of a graph are records.
import { cached } from "../../cache.js";
import { RDF, TYPE } from "../../rdf/graph.js";
import { components } from "../../schema/walk.js";
import type { Root } from "./extent.js";
import type { Edge, NodeGraph, Resource } from "./graph.js";

/** What says whether a node is a record. */
export interface Signs {
  /** It declares a profile. */
  declares(node: Resource): boolean;
  /** Where the profile is known: how well a node answers to its schema. */
  likeness?(node: Resource): Likeness;
}

export interface Likeness {
  /** How many of its predicates the schema names. */
  score: number;
  /** It has a class that the schema demands or, where none is demanded, every required property. */
  isMarked: boolean;
  isOfOtherClass: boolean;
}

/** A catalogue and its datasets lead to each other. Each dataset takes its own link away, so that none holds the rest. */
function takeBacklinks(candidates: ReadonlySet<Resource>): Map<Resource, Edge<Resource>[]> {
  const [taken, byHub] = [new Map<Resource, Edge<Resource>[]>(), new Map<Resource, Edge<Resource>[]>()];
  for (const node of candidates) {
    const near = new Set(node.links.map(({ object }) => object));
    for (const edge of node.incoming)
      if (near.has(edge.subject) && !candidates.has(edge.subject) && edge.predicate !== `${RDF}first`)
        cached(byHub, edge.subject, () => []).push(edge);
  }
  for (const [hub, edges] of byHub) {
    if (new Set(edges.map(({ object }) => object)).size < 2) continue;
    hub.remove(new Set(edges));
    for (const edge of edges) cached(taken, edge.object, () => []).push(edge);
  }
  return taken;
}

const linked = (node: Resource): Resource[] => node.links.flatMap(({ object }) => (object.size > 0 ? object : []));
const bestOf = (nodes: Resource[], score: (node: Resource) => number): Resource =>
  nodes.reduce((best, it) =>
    score(it) > score(best) || (score(it) === score(best) && it.statement < best.statement) ? it : best,
  );

/** The groups of nodes that lead to each other, each before those that it leads to. */
const groupsOf = (nodes: Iterable<Resource>): Resource[][] =>
  components(nodes, linked)
    .map(({ members }) => members)
    .reverse();

/** The candidates that lie inside no other. Of those that lead to each other, `among` says which stay. */
function outermost(
  groups: Resource[][],
  candidates: ReadonlySet<Resource>,
  among: (nodes: Resource[]) => Resource[],
): Resource[] {
  const [inside, found] = [new Set<Resource>(), [] as Resource[]];
  for (const group of groups) {
    const own = group.some((it) => inside.has(it)) ? undefined : group.filter((it) => candidates.has(it));
    if (own?.length === 0) continue;
    if (own) for (const node of among(own)) found.push(node);
    for (const node of group) for (const { object } of node.links) inside.add(object);
  }
  return found;
}

/** The nodes that nothing else leads to: one of each group. */
function topsOf(groups: Resource[][], score: (node: Resource) => number): Resource[] {
  return outermost(groups, new Set(groups.flat()), (nodes) => [bestOf(nodes, score)]);
}

/** Where no node declares the profile: those that look like its records. */
function likelyRecords(graph: NodeGraph, likeness: (node: Resource) => Likeness): Set<Resource> {
  const known = new Map(graph.nodes.map((node) => [node, likeness(node)]));
  const score = (node: Resource): number => known.get(node)?.score ?? 0;
  const marked = new Set(graph.nodes.filter((it) => known.get(it)?.isMarked));
  const groups = groupsOf(graph.nodes);
  /** The best score of a marked node that each node leads to. */
  const below = new Map<Resource, number>();
  for (const group of groups.toReversed()) {
    let best = 0;
    for (const node of group)
      for (const it of [node, ...linked(node)])
        best = Math.max(best, below.get(it) ?? (marked.has(it) ? score(it) : 0));
    for (const node of group) below.set(node, best);
  }
  // A record with a fault may lack the mark, and still be more like a record than anything inside it.
  const isLikely = (top: Resource): boolean => {
    const best = below.get(top) ?? 0;
    return score(top) > 0 && (best > 0 ? score(top) >= best : marked.size === 0 || !known.get(top)?.isOfOtherClass);
  };
  const tops = topsOf(groups, (node) => score(node) + (marked.has(node) ? 1000 : 0));
  const found = new Set([...marked, ...tops.filter(isLikely)]);
  if (found.size > 0 || graph.nodes.length === 0) return found;
  const best = bestOf(graph.nodes, score);
  return new Set([score(best) > 0 ? best : bestOf(tops, ({ size }) => size)]);
}

export interface Found {
  roots: Root[];
  /** The nodes that no record leads to and none can take: of each part, the one that leads to the rest. */
  strays: Resource[];
}

/** Gives each stray to the only record, or else to the only one that it leads to. */
function withStrays(
  graph: NodeGraph,
  nodes: Resource[],
  backlinks: Map<Resource, Edge<Resource>[]>,
  isRecordToo: (top: Resource) => boolean,
): Found {
  const reached = new Set(nodes);
  for (const node of reached) for (const { object } of node.links) if (object.size > 0) reached.add(object);
  const rest = reached.size < graph.nodes.length ? graph.nodes.filter((it) => !reached.has(it)) : [];
  const groups = components(rest, (node) => linked(node).filter((it) => !reached.has(it))).map(
    ({ members }) => members,
  );
  const records = new Set(nodes);
  const owners = new Map<Resource, Resource[]>();
  for (const group of groups) {
    const near = new Set(group.flatMap(linked).flatMap((it) => (records.has(it) ? it : (owners.get(it) ?? []))));
    for (const node of group) owners.set(node, [...near].slice(0, 2));
  }
  const tops = topsOf(groups.reverse(), ({ size }) => size).sort((a, b) => a.statement - b.statement);
  const further = new Set(tops.filter((it) => owners.get(it)?.length === 0 && isRecordToo(it)));
  const roots = new Map(
    [...nodes, ...further].map((node): [Resource, Root] => [
      node,
      { node, backlinks: backlinks.get(node) ?? [], strays: [] },
    ]),
  );
  const strays = tops.filter((top) => {
    const [owner, second] = roots.size === 1 ? nodes : (owners.get(top) ?? []);
    return !further.has(top) && !(owner && !second && roots.get(owner)?.strays.push(top));
  });
  return { roots: [...roots.values()].sort((a, b) => a.node.statement - b.node.statement), strays };
}

/** The records in the order of the file. It takes each record's backlinks out of the graph. */
export function findRecords(graph: NodeGraph, { declares, likeness }: Signs): Found {
  const { top } = graph;
  const declaring = graph.nodes.filter(declares);
  let candidates = new Set(declaring.length > 0 || !likeness ? declaring : likelyRecords(graph, likeness));
  if (candidates.size === 0) {
    // The caller says why each fits no profile.
    const tops = top?.size ? [top] : topsOf(groupsOf(graph.nodes), ({ size }) => size);
    const best = tops.length > 0 ? bestOf(tops, ({ size }) => size) : undefined;
    candidates = new Set(tops.filter((it) => it === best || (best && sharesClass(it, classesOf([best])))));
  }
  if (top && candidates.has(top)) candidates = new Set([top]);
  const backlinks = candidates.size > 1 ? takeBacklinks(candidates) : new Map();
  const among = (nodes: Resource[]): Resource[] => {
    if (declaring.length === 0 && likeness) return [bestOf(nodes, (it) => likeness(it).score)];
    // One record cannot refer to another that has no name.
    const named = nodes.filter(({ iri }) => iri !== undefined);
    return named.length > 0 ? named : [bestOf(nodes, ({ size }) => size)];
  };
  const nodes = candidates.size > 1 ? outermost(groupsOf(candidates), candidates, among) : [...candidates];
  // A record that forgot to declare its profile is not passed over as a stray.
  const classes = classesOf(nodes);
  const found = withStrays(graph, nodes, backlinks, (it) => declaring.length > 0 && sharesClass(it, classes));
  // Those of a candidate that turned out to lie inside a record go back.
  const kept = new Set(nodes);
  for (const edge of [...backlinks].flatMap(([node, edges]) => (kept.has(node) ? [] : edges)) as Edge<Resource>[]) {
    cached(edge.subject.properties, edge.predicate, () => []).push(edge);
    edge.subject.links.push(edge);
  }
  return found;
}

const classesOf = (nodes: Resource[]): Set<unknown> =>
  new Set(nodes.flatMap((node) => node.edges(TYPE).map(({ object }) => object)));
const sharesClass = (node: Resource, classes: Set<unknown>): boolean =>
  node.edges(TYPE).some(({ object }) => classes.has(object));
