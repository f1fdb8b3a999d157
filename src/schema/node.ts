import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { type Json, jsonEqual } from "../json/value.js";
import { keywordOf } from "./keywords.js";

export interface Origin {
  document: ParsedDocument;
  pointer: string;
}

/** What a keyword holds, with `T` standing for a subschema. */
export type Held<T> = Json | T | T[] | Map<string, T>;
export type KeywordValue = Held<SchemaNode>;
export type Keywords = Map<string, KeywordValue>;

/** The subschemas in a keyword's value. */
export function subschemasOf<T>(name: string, value: Held<T>): T[] {
  const { holds } = keywordOf(name);
  if (holds === "data" || typeof value === "string") return [];
  if (holds === "map") return [...(value as Map<string, T>).values()];
  return holds === "list" ? (value as T[]) : [value as T];
}

/** A keyword's value with each subschema replaced. */
export function mapSubschemas<T, U>(name: string, value: Held<T>, replace: (subschema: T) => U): Held<U> {
  const { holds } = keywordOf(name);
  if (holds === "data" || typeof value === "string") return value as Json;
  if (holds !== "map") return holds === "list" ? (value as T[]).map((item) => replace(item)) : replace(value as T);
  const replaced = new Map<string, U>();
  (value as Map<string, T>).forEach((item, key) => void replaced.set(key, replace(item)));
  return replaced;
}

let nextId = 0;
const NO_MEMBERS: ReadonlyMap<string, SchemaNode> = new Map();

/**
 * One schema in the reference graph, in draft 2020-12 and with no `$id`, `$anchor`, `$defs` or `x-jsonld-*`.
 * `$ref` holds its target node, so the graph can have cycles. It is a string only for an official meta-schema
 * or a reference that could not be resolved.
 */
export class SchemaNode {
  /** Tells nodes apart within a run; never part of an output. */
  readonly id: number = nextId++;
  /** Set for the schemas `true` and `false`, which have no keywords. */
  always?: boolean;
  /** The source nodes merged into this one, base first. A source node is its own only part. */
  parts: readonly SchemaNode[] = [this];
  /** The `$ref` targets whose keywords a merge copied into this node. */
  mergedTypes: readonly SchemaNode[] = [];
  /** What merging found to say about this node; complete once `keywords` has been read. */
  notes?: Diagnostic[];
  private filled?: Keywords;
  private knownChildren?: SchemaNode[];
  private knownRef: SchemaNode | null | undefined;

  /** @param fill runs on the first read, so that nodes can refer to each other */
  constructor(
    readonly origin: Origin,
    private fill: ((node: SchemaNode) => Keywords) | undefined,
  ) {}

  /** In the author's order. */
  get keywords(): ReadonlyMap<string, KeywordValue> {
    if (this.fill) {
      this.filled = this.fill(this);
      // It holds on to the graph or merger that made this node.
      this.fill = undefined;
    }
    return this.filled as Keywords;
  }

  get children(): readonly SchemaNode[] {
    if (!this.knownChildren) {
      const children: SchemaNode[] = [];
      for (const [name, value] of this.keywords) for (const child of subschemasOf(name, value)) children.push(child);
      this.knownChildren = children;
    }
    return this.knownChildren;
  }

  get ref(): SchemaNode | undefined {
    if (this.knownRef === undefined) this.knownRef = this.child("$ref") ?? null;
    return this.knownRef ?? undefined;
  }

  /** Whether it is a `$ref` with at most annotations beside it. */
  get isAlias(): boolean {
    if (!this.ref) return false;
    for (const name of this.keywords.keys()) if (name !== "$ref" && !keywordOf(name).annotation) return false;
    return true;
  }

  /** The node at the end of a chain of aliases: it has all the constraints, and `annotation` has the rest. */
  get core(): SchemaNode {
    let node: SchemaNode = this;
    while (node.isAlias) node = node.ref as SchemaNode;
    return node;
  }

  /** An annotation such as `description`, the nearest one along a chain of aliases. */
  annotation(name: string): Json | undefined {
    let node: SchemaNode = this;
    while (!node.keywords.has(name) && node.isAlias) node = node.ref as SchemaNode;
    return node.data(name);
  }

  has(name: string): boolean {
    return this.keywords.has(name);
  }

  /** The value of a keyword that holds plain data. */
  data(name: string): Json | undefined {
    return this.keywords.get(name) as Json | undefined;
  }

  child(name: string): SchemaNode | undefined {
    const value = this.keywords.get(name);
    return value instanceof SchemaNode ? value : undefined;
  }

  list(name: string): readonly SchemaNode[] {
    return (this.keywords.get(name) as SchemaNode[] | undefined) ?? [];
  }

  members(name: string): ReadonlyMap<string, SchemaNode> {
    return (this.keywords.get(name) as Map<string, SchemaNode> | undefined) ?? NO_MEMBERS;
  }

  /** Where this schema, or one of its keywords, is written. */
  place(keyword?: string): Place {
    if (keyword === undefined) return this.origin.document.place(this.origin.pointer);
    const authors = this.parts.filter((part) => part.has(keyword));
    const isData = keywordOf(keyword).holds === "data";
    const author = authors.findLast((part) => isData && jsonEqual(part.data(keyword), this.data(keyword)));
    const { document, pointer } = (author ?? authors[0] ?? this).origin;
    return document.place(joinPointer(pointer, keyword));
  }
}
