import type { Literal, Quad, Term } from "@rdfjs/types";
import { cached, groupedBy } from "../../cache.js";
import { parseNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { Graph, keyOf, RDF, XSD } from "../graph.js";
import { isWellFormed } from "../xsd/lexical.js";

export interface Scalar {
  value: Json;
  /** A datatype, or `@json`. */
  type?: string;
  language?: string;
}

/** With nothing but its `id`, it is a reference. */
export interface Node {
  id?: string;
  types?: string[];
  properties?: Map<string, Item[]>;
  reverse?: Map<string, Item[]>;
  /** The nodes of the graph that it names. */
  graph?: Node[];
  included?: Node[];
}

/** Nodes by their ids. */
export type NodeMap = Map<string, Node>;

export interface Dataset {
  /** What all its graphs say together. */
  merged: NodeMap;
  unnamed: NodeMap;
  named: Map<string, NodeMap>;
}

/** A value of expanded JSON-LD. */
export type Item = Scalar | { list: Item[] } | Node;

export const isScalar = (item: Item): item is Scalar => "value" in item;
export const isList = (item: Item): item is { list: Item[] } => "list" in item;
export const isNode = (item: Item): item is Node => !isScalar(item) && !isList(item);
/** Whether a node says nothing, apart from its id and its graph. */
export const isBare = ({ types, properties, reverse, included }: Node): boolean =>
  !types?.length && !properties?.size && !reverse?.size && !included?.length;

export function addTo<V>(map: Map<string, V[]>, key: string, value: V): void {
  cached(map, key, () => []).push(value);
}

const idOf = ({ termType, value }: Term): string => (termType === "BlankNode" ? `_:${value}` : value);

function scalarOf(literal: Literal): Scalar {
  const { value, language, datatype } = literal;
  if (language) return { value, language };
  const type = isWellFormed(literal) ? datatype.value : undefined;
  if (type === `${XSD}string`) return { value };
  if (type === `${XSD}boolean`) return { value: value === "true" || value === "1" };
  if (type === `${XSD}integer`) return { value: parseNumber(BigInt(value).toString()) };
  if (type === `${XSD}double` && Number.isFinite(Number(value))) return { value: Number(value) };
  return type === `${RDF}JSON` ? { value: JSON.parse(value), type: "@json" } : { value, type: datatype.value };
}

/** Every node of a graph by its id, with lists put together and with JSON's own numbers and booleans. */
export function nodesOf(quads: Quad[]): NodeMap {
  const graph = new Graph(quads);
  const nodes = new Map<string, Node>();
  const cells = new Set<string>();
  /** Undefined unless each cell is a blank node that says nothing else, and has one use. */
  const listAt = (head: Term): Item[] | undefined => {
    const [members, passed]: [Term[], Set<string>] = [[], new Set()];
    for (let cell = head; cell.value !== `${RDF}nil`; ) {
      const said = graph.match(cell, null, null);
      const [first, rest] = ["first", "rest"].map((name) => said.find((it) => it.predicate.value === RDF + name));
      const isCell = cell.termType === "BlankNode" && said.length === 2 && graph.match(null, null, cell).length === 1;
      if (!isCell || !first || !rest || passed.has(keyOf(cell))) return undefined;
      passed.add(keyOf(cell));
      members.push(first.object);
      cell = rest.object;
    }
    for (const key of passed) cells.add(key);
    return members.map(itemOf);
  };
  const nodeOf = (term: Term): Node => {
    const id = idOf(term);
    return cached(nodes, id, () => ({ id, types: [], properties: new Map() }));
  };
  const itemOf = (term: Term): Item => {
    if (term.termType === "Literal") return scalarOf(term);
    const list = listAt(term);
    return list ? { list } : { id: nodeOf(term).id };
  };
  const add = ({ subject, predicate, object }: Quad): void => {
    const { types, properties } = nodeOf(subject) as Required<Node>;
    if (predicate.value === `${RDF}type` && object.termType !== "Literal") types.push(idOf(object));
    else addTo(properties, predicate.value, itemOf(object));
  };
  const isOfCell = ({ predicate }: Quad): boolean => [`${RDF}first`, `${RDF}rest`].includes(predicate.value);
  for (const quad of graph.quads) if (!isOfCell(quad)) add(quad);
  for (const quad of graph.quads) if (isOfCell(quad) && !cells.has(keyOf(quad.subject))) add(quad);
  return nodes;
}

/** The nodes of each graph. A graph's name is a node of the default graph, unless another graph mentions it. */
export function datasetFrom(quads: Quad[]): Dataset {
  const merged = nodesOf(quads);
  const groups = groupedBy(quads, ({ graph }) => (graph.termType === "DefaultGraph" ? "" : idOf(graph)));
  const named = new Map([...groups].flatMap(([name, own]) => (name === "" ? [] : [[name, nodesOf(own)] as const])));
  const unnamed = named.size === 0 ? merged : nodesOf(groups.get("") ?? []);
  for (const id of named.keys()) {
    const isElsewhere = unnamed.has(id) || [...named].some(([name, nodes]) => name !== id && nodes.has(id));
    const node = { id, types: [], properties: new Map() };
    if (!isElsewhere) unnamed.set(id, node);
    if (!merged.has(id)) merged.set(id, node);
  }
  return { merged, unnamed, named };
}
