import type { Place } from "../../diagnostics/place.js";
import type { JsonObject } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { possibleSchemas, subschemasFor } from "../../schema/query/in-place.js";
import type { Subject } from "./subject.js";

/** A property that a block is answerable for. */
export interface Property {
  name: string;
  /** The names that lead to it from the root, joined by "/". */
  path: string;
  /** The names before its own in `path`. */
  above: string[];
  /** Each schema that declares it. */
  nodes: SchemaNode[];
}

/** What a coverage check found. */
export interface Coverage {
  /** How many properties were looked for. */
  total: number;
  /** The share that is covered, rounded down. */
  percent: number;
  /** The paths of the others. */
  uncovered: string[];
}

export function coverageOf(all: readonly Property[], uncovered: readonly Property[]): Coverage {
  const percent = all.length === 0 ? 100 : Math.floor((100 * (all.length - uncovered.length)) / all.length);
  return { total: all.length, percent, uncovered: uncovered.map(({ path }) => path) };
}

/** Where the block writes one of these properties, or else the start of its schema. */
export function placeOfFirst({ link, owns }: Subject, properties: readonly Property[]): Partial<Place> {
  const own = properties.flatMap(({ nodes }) => nodes).find((node) => owns(node.origin.document));
  return (own ?? link.schema?.root)?.place() ?? {};
}

/**
 * Those of the top level, whichever block they come from, and the deeper ones that the block writes itself:
 * the inside of a type that it only refers to is that type's business. JSON-LD's keywords are left out.
 */
export function propertiesOf({ link: { schema }, ownNodes }: Subject): Property[] {
  const own = new Set(ownNodes);
  const properties = new Map<string, Property>();
  const pending = new Map<SchemaNode, string[]>(schema ? [[schema.root, []]] : []);
  const follow = (node: SchemaNode, above: string[]): unknown => pending.has(node) || pending.set(node, above);
  for (const [node, above] of pending) {
    if (above.length > 0 && !own.has(node)) continue;
    for (const next of [
      ...subschemasFor(node, "value", "if", "not"),
      ...subschemasFor(node, "items", "unevaluatedItems"),
    ])
      follow(next, above);
    for (const [name, inner] of node.members("properties")) {
      if (name === "@context" || inner.core.always === false) continue;
      const path = [...above, name].join("/");
      const property = properties.get(path) ?? { name, path, above, nodes: [] };
      property.nodes.push(inner);
      if (!isReserved(name)) properties.set(path, property);
      follow(inner, [...above, name]);
    }
  }
  return [...properties.values()];
}

/** Whether the block brings a property that none of the blocks that it composes has. */
export function introducesProperties(subject: Subject): boolean {
  const own = new Set(subject.ownNodes);
  if (subject.isLibrary) return subject.ownNodes.some((node) => node.has("properties"));
  return propertiesOf(subject).some(({ name, path, nodes }) => path === name && nodes.every((node) => own.has(node)));
}

/** The prefixes that a schema lays down for the `@context` of its documents. Null where it leaves the namespace open. */
export function prefixesInSchema({ link: { schema } }: Subject): JsonObject {
  const holders = schema ? possibleSchemas(schema.root) : [];
  const contexts = holders.flatMap((node) => node.members("properties").get("@context") ?? []).flatMap(possibleSchemas);
  const declared = contexts.flatMap((node) => [...node.members("properties")]).reverse();
  return Object.fromEntries(declared.map(([name, it]) => [name, it.data("const") ?? it.data("default") ?? null]));
}
