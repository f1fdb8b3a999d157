import { joinPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";

export const IN_PLACE = new Set(["$ref", "allOf", "anyOf", "oneOf", "then", "else", "dependentSchemas"]);
export const OF_ITEMS = new Set(["items", "prefixItems", "contains"]);

export function subschemasUnder(node: SchemaNode, keywords: Set<string>): SchemaNode[] {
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
      const ofItems = holder.some((it) => typeof it === "object")
        ? applying.flatMap((node) => subschemasUnder(node, OF_ITEMS))
        : [];
      for (const [index, item] of holder.entries()) visit(item, joinPointer(pointer, index), ofItems);
      return;
    }
    const declaring = applying.map((node) => node.members("properties")).filter(({ size }) => size > 0);
    const others = (): SchemaNode[] =>
      applying.flatMap((node) =>
        [...node.members("patternProperties").values(), node.child("additionalProperties") ?? []].flat(),
      );
    for (const [name, value] of entriesOf(holder)) {
      const schemas = declaring.map((it) => it.get(name)).filter((it) => it !== undefined);
      const member = { name, value, pointer: joinPointer(pointer, name), holder, schemas };
      members.push(member);
      if (typeof value !== "object" || name === "@context" || name === "@value") continue;
      visit(value, member.pointer, schemas.length > 0 ? schemas : others());
    }
  };
  visit(document, "", root ? [root] : []);
  return members;
}
