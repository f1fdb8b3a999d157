// A graph as nodes that know their edges, which is what writing it as a tree needs.
import type { Literal, Quad, Term } from "@rdfjs/types";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { keyOf, RDF } from "../../rdf/graph.js";

/** The triples of a file, and where each is written. */
export interface SourceGraph {
  statements: readonly { quad: Quad; graph?: Term }[];
  /** Of a statement's predicate, or of its object. */
  placeOf(statement: number, part: "key" | "value"): Place;
  /** Where the description of a statement's subject starts. */
  placeOfSubject(statement: number): Place;
  /** The node that a JSON document is written around, if it has just one. */
  top?: Term;
  /** For each script of a page that could not be read, why. */
  unread?: Diagnostic[][];
}

export interface List {
  termType: "List";
  items: Edge[];
}

export interface Edge<Value = Resource | Literal | List> {
  subject: Resource;
  predicate: string;
  object: Value;
  /** Set for a literal with no datatype or language, which most are. */
  text?: string;
  /** Its index among the source's statements. */
  statement: number;
}

/** Edges by the IRI of their predicate. */
export type Properties = ReadonlyMap<string, readonly Edge[]>;

export class Resource {
  readonly termType = "Resource";
  readonly properties = new Map<string, Edge[]>();
  /** The edges that lead to other nodes, also from within a list. */
  links: Edge<Resource>[] = [];
  readonly incoming: Edge<Resource>[] = [];
  /** The number of triples that describe it. */
  size = 0;
  /** The first of them. */
  statement = -1;

  /** @param iri missing for a blank node */
  constructor(
    readonly iri: string | undefined,
    readonly number: number,
  ) {}

  /** The object that has these nodes for its `@graph`. */
  static holding(nodes: readonly Resource[]): Resource {
    const holder = new Resource(undefined, -1);
    holder.links = nodes.map((object) => ({
      subject: holder,
      predicate: "@graph",
      object,
      statement: object.statement,
    }));
    holder.properties.set("@graph", holder.links);
    return Object.assign(holder, { size: nodes.length, statement: 0 });
  }

  remove(edges: ReadonlySet<Edge>): void {
    const gone = new Set<Edge>();
    const addItems = (edge: Edge): void => {
      gone.add(edge);
      if (edge.object.termType === "List") edge.object.items.forEach(addItems);
    };
    edges.forEach(addItems);
    this.links = this.links.filter((it) => !gone.has(it));
    this.size = Math.max(1, this.size - gone.size);
    for (const [predicate, all] of this.properties) {
      const kept = all.filter((it) => !gone.has(it));
      if (kept.length > 0) this.properties.set(predicate, kept);
      else this.properties.delete(predicate);
    }
  }

  edges(predicate: string): readonly Edge[] {
    return this.properties.get(predicate) ?? [];
  }
}

export const isLink = (edge: Edge): edge is Edge<Resource> => edge.object.termType === "Resource";

/** Whether writing an edge again says nothing new. */
export const isNamed = ({ object }: Edge): boolean =>
  object.termType === "Literal" || (object.termType === "Resource" && object.iri !== undefined);

/** The IRI or the text of a value. */
export function textOf({ object }: Edge): string | undefined {
  return object.termType === "Resource" ? object.iri : object.termType === "Literal" ? object.value : undefined;
}

/** The same for the same classes in the same order. It has `_:` for what is no IRI. */
export function classesKey(edges: readonly Edge[]): string {
  const nameOf = (edge: Edge): string => (isLink(edge) && edge.object.iri) || "_:";
  return edges.length === 1 ? nameOf(edges[0] as Edge) : edges.map(nameOf).join(" ");
}

const [FIRST, REST, NIL] = [`${RDF}first`, `${RDF}rest`, `${RDF}nil`];
/** Lists inside lists beyond this stay as their cells. */
const MAX_LIST_DEPTH = 20;
/** Up to this many values, comparing each with the others is quicker than a set. */
const FEW = 8;

function withoutRepeats(edges: Edge[]): Edge[] {
  const identity = ({ object }: Edge): unknown => (object.termType === "Literal" ? keyOf(object) : object);
  if (edges.length <= FEW)
    return edges.filter((it, at) => edges.findIndex((other) => identity(other) === identity(it)) === at);
  const seen = new Set<unknown>();
  return edges.filter((edge) => seen.size < seen.add(identity(edge)).size);
}

export class NodeGraph {
  /** Those that some triple describes, in the order of the file. The cells of lists are not among them. */
  readonly nodes: Resource[] = [];
  readonly predicates = new Set<string>();
  readonly datatypes = new Set<string>();
  /** Every IRI that names a node or a class. */
  readonly iris: string[] = [];
  readonly top?: Resource;
  private count = 0;

  /** @param keepsGraphsApart whether a node that two named graphs describe is two nodes */
  constructor({ statements, top }: SourceGraph, keepsGraphsApart = false) {
    const byKey = new Map<string, Resource>();
    const create = (term: Term, key: string): Resource => {
      const node = new Resource(term.termType === "NamedNode" ? term.value : undefined, this.count++);
      if (node.iri !== undefined) this.iris.push(node.iri);
      byKey.set(key, node);
      return node;
    };
    const local = (term: Term, graph: Term | undefined): string => `${graph ? keyOf(graph) : ""} ${keyOf(term)}`;
    for (const { quad, graph } of keepsGraphsApart ? statements : []) {
      const key = local(quad.subject, graph);
      const node = byKey.get(key) ?? create(quad.subject, key);
      // A graph that does not describe a node means the default graph's, or else the first.
      if (!graph || !byKey.has(keyOf(quad.subject))) byKey.set(keyOf(quad.subject), node);
    }
    const nodeOf = (term: Term, graph: Term | undefined): Resource => {
      const key = keyOf(term);
      return (keepsGraphsApart && byKey.get(local(term, graph))) || (byKey.get(key) ?? create(term, key));
    };
    let [last, subject]: [Term?, Resource?] = [];
    for (let statement = 0; statement < statements.length; statement++) {
      const { quad, graph } = statements[statement] as (typeof statements)[number];
      if (quad.subject !== last || !subject || keepsGraphsApart) subject = nodeOf(quad.subject, graph);
      last = quad.subject;
      const object = quad.object.termType === "Literal" ? quad.object : nodeOf(quad.object, graph);
      const id = quad.object === object ? keyOf(quad.object) : "";
      const text = id.endsWith('"') ? id.slice(1, -1) : undefined;
      if (id && text === undefined) this.datatypes.add((object as Literal).datatype.value);
      const edge = { subject, predicate: quad.predicate.value, object, text, statement };
      const known = subject.properties.get(edge.predicate);
      if (known) known.push(edge);
      else {
        subject.properties.set(edge.predicate, [edge]);
        this.predicates.add(edge.predicate);
      }
      if (subject.statement >= 0) continue;
      subject.statement = statement;
      this.nodes.push(subject);
    }
    this.top = top && byKey.get(keyOf(top));
    for (const node of this.nodes) this.connect(node);
    if (byKey.has(NIL)) this.nodes = this.withLists();
  }

  private connect(node: Resource): void {
    node.properties.forEach((written, predicate) => {
      const edges = written.length > 1 ? withoutRepeats(written) : written;
      if (edges.length < written.length) node.properties.set(predicate, edges);
      node.size += edges.length;
      for (const edge of edges) {
        if (!isLink(edge)) continue;
        node.links.push(edge);
        edge.object.incoming.push(edge);
      }
    });
  }

  /** Puts each list in the place of its cells. A cell is a blank node that has one use and says nothing else. */
  private withLists(): Resource[] {
    const cells = new Set<Resource>();
    const isCell = (node: Resource): boolean =>
      node.iri === undefined &&
      node.size === 2 &&
      node.incoming.length === 1 &&
      node.properties.has(FIRST) &&
      node.properties.has(REST);
    const resolve = (edge: Edge, owner: Resource, depth: number): void => {
      if (!isLink(edge)) return;
      const passed: Resource[] = [];
      let cell: Edge["object"] = edge.object;
      for (; cell.termType === "Resource" && isCell(cell); cell = (cell.edges(REST)[0] as Edge).object)
        passed.push(cell);
      if (cell.termType !== "Resource" || cell.iri !== NIL || depth > MAX_LIST_DEPTH)
        return void owner.links.push(edge);
      const items = passed.map((it) => it.edges(FIRST)[0] as Edge);
      for (const it of passed) cells.add(it);
      (edge as Edge).object = { termType: "List", items };
      owner.size += items.length;
      for (const item of items) resolve(Object.assign(item, { subject: owner }), owner, depth + 1);
    };
    for (const node of this.nodes) {
      if (isCell(node)) continue;
      for (const edge of node.links.splice(0)) resolve(edge, node, 0);
    }
    return this.nodes.filter((node) => !cells.has(node));
  }
}
