import type { Place } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Subject } from "./subject.js";

/** A property that a block is answerable for. */
export interface Property {
  name: string;
  /** The names that lead to it from the root, joined by "/". */
  path: string;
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

const IN_PLACE = new Set(["$ref", "allOf", "anyOf", "oneOf", "then", "else", "dependentSchemas"]);
const OF_ITEMS = new Set(["items", "prefixItems", "contains"]);

function subschemasUnder(node: SchemaNode, keywords: Set<string>): SchemaNode[] {
  return [...node.keywords.keys()]
    .filter((name) => keywords.has(name))
    .flatMap((name) => {
      if (name === "dependentSchemas") return [...node.members(name).values()];
      return name.endsWith("Of") || name === "prefixItems" ? node.list(name) : (node.child(name) ?? []);
    });
}

const closures = new WeakMap<SchemaNode, SchemaNode[]>();

/** The schemas that may apply to the same value as this one, whichever branches are taken. */
export function alongside(start: SchemaNode): SchemaNode[] {
  if (!closures.has(start)) {
    const found = new Set([start]);
    for (const node of found) for (const next of subschemasUnder(node, IN_PLACE)) found.add(next);
    closures.set(start, [...found]);
  }
  return closures.get(start) as SchemaNode[];
}

/**
 * Those of the top level, whichever block they come from, and the deeper ones that the block writes itself:
 * the inside of a type that it only refers to is that type's business. JSON-LD's keywords are left out.
 */
export function propertiesOf({ link: { schema }, ownNodes }: Subject): Property[] {
  const own = new Set(ownNodes);
  const properties = new Map<string, Property>();
  const pending = new Map(schema ? [[schema.root, ""]] : []);
  const follow = (node: SchemaNode, path: string): unknown => pending.has(node) || pending.set(node, path);
  for (const [node, path] of pending) {
    if (path !== "" && !own.has(node)) continue;
    for (const next of [...subschemasUnder(node, IN_PLACE), ...subschemasUnder(node, OF_ITEMS)]) follow(next, path);
    for (const [name, inner] of node.members("properties")) {
      if (name === "@context" || inner.core.always === false) continue;
      const innerPath = path === "" ? name : `${path}/${name}`;
      const property = properties.get(innerPath) ?? { name, path: innerPath, nodes: [] };
      property.nodes.push(inner);
      if (!name.startsWith("@")) properties.set(innerPath, property);
      follow(inner, innerPath);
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

/** A member of an object in a document. */
export interface Member {
  name: string;
  value: Json;
  pointer: string;
  holder: Json;
  /** The schemas that declare it, in any branch. */
  schemas: SchemaNode[];
}

/** Every member of every object in a document, outside `@context`. */
export function membersOf(document: Json, root: SchemaNode | undefined): Member[] {
  const members: Member[] = [];
  const visit = (holder: Json, pointer: string, declared: SchemaNode[]): void => {
    if (!Array.isArray(holder) && !isObject(holder)) return;
    const applying = [...new Set(declared.flatMap(alongside))];
    if (Array.isArray(holder)) {
      const ofItems = applying.flatMap((node) => subschemasUnder(node, OF_ITEMS));
      for (const [index, item] of holder.entries()) visit(item, joinPointer(pointer, index), ofItems);
      return;
    }
    for (const [name, value] of entriesOf(holder)) {
      const schemas = applying.flatMap((node) => node.members("properties").get(name) ?? []);
      members.push({ name, value, pointer: joinPointer(pointer, name), holder, schemas });
      if (name === "@context" || name === "@value") continue;
      const others = applying.flatMap((node) =>
        [...node.members("patternProperties").values(), node.child("additionalProperties") ?? []].flat(),
      );
      visit(value, joinPointer(pointer, name), schemas.length > 0 ? schemas : others);
    }
  };
  visit(document, "", root ? [root] : []);
  return members;
}
