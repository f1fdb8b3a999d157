// Where a graph says which profiles a record follows.
import { cached } from "../../cache.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";

import { type Edge, isLink, type Resource, type SourceGraph, textOf } from "./graph.js";
import type { Vocabulary } from "./vocabulary.js";

/** Adds the IRIs and texts at the end of a path. Each step is one of some predicates. */
function addEdgesAlong(node: Resource, path: readonly string[][], step: number, found: Set<Edge>): void {
  const follow = (edge: Edge): void => {
    if (edge.object.termType === "List") edge.object.items.forEach(follow);
    else if (step + 1 < path.length && isLink(edge)) addEdgesAlong(edge.object, path, step + 1, found);
    else if (step + 1 === path.length && textOf(edge) !== undefined) found.add(edge);
  };
  for (const predicate of path[step] ?? []) node.properties.get(predicate)?.forEach(follow);
}

/** A path of keys, such as the one to the conformance URIs, as the predicates that the profiles' contexts make of it. */
export class KeyPath {
  private readonly paths = new Map<string, string[][]>();
  /** The schemas' own spelling of each value, by its IRI. */
  private readonly spellings = new Map<string, string>();

  constructor(readonly keys: readonly string[]) {}

  /** @param values those that the profile demands at the path's end */
  add({ scope: top }: Vocabulary, values: readonly string[] = []): this {
    let scope = top;
    const predicates = this.keys.flatMap((key) => {
      const iri = scope.context.keywordOf(key) ?? scope.context.expandName(key) ?? key;
      scope = scope.inside(scope.context.term(key));
      // A record that lacks a prefix has the key itself for a predicate.
      return iri === "@type" ? [[TYPE]] : iri[0] === "@" ? [] : [[...new Set([iri, key])]];
    });
    this.paths.set(predicates.join(" "), predicates);
    for (const value of values)
      for (const iri of [value, scope.context.expandName(value) ?? value]) cached(this.spellings, iri, () => value);
    return this;
  }

  edges(node: Resource): Edge[] {
    let found: Set<Edge> | undefined;
    for (const path of this.paths.values()) {
      if (!path[0]?.some((predicate) => node.properties.has(predicate))) continue;
      found ??= new Set();
      addEdgesAlong(node, path, 0, found);
    }
    return found ? [...found] : [];
  }

  /** Whether a node has one of the demanded values. */
  isDemanded(node: Resource): boolean {
    return this.edges(node).some((edge) => this.spellings.has(textOf(edge) ?? ""));
  }

  values(node: Resource): string[] {
    return this.edges(node).map((edge) => this.spellings.get(textOf(edge) ?? "") ?? (textOf(edge) as string));
  }
}

function withValues(holder: Json | undefined, [key, ...rest]: readonly string[], values: string[]): Json {
  if (key === undefined) return values;
  const object: JsonObject = isObject(holder) ? holder : {};
  return objectFrom([...Object.entries(object), [key, withValues(object[key], rest, values)]]);
}

/** Just enough of a record to choose its profile by: the values along some paths. */
export function sketchOf(
  node: Resource,
  paths: readonly KeyPath[],
  source: SourceGraph,
  origin: Omit<ParsedDocument, "value" | "span" | "place">,
): ParsedDocument {
  let value: Json = {};
  for (const path of paths) {
    const values = path.values(node);
    if (values.length > 0) value = withValues(value, path.keys, values);
  }
  const place = (pointer: string) => {
    const [edge] = paths.find(({ keys }) => pointer.startsWith(joinPointer("", ...keys)))?.edges(node) ?? [];
    return edge ? source.placeOf(edge.statement, "key") : source.placeOfSubject(node.statement);
  };
  return { ...origin, value, span: () => undefined, place };
}
