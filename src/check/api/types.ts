import { type JsonType, stringsOf, typeOf } from "../../json/value.js";
import { constantsOf } from "../../model/describe/facets.js";
import type { SchemaNode } from "../../schema/node.js";

const ALL: JsonType[] = ["null", "boolean", "integer", "number", "string", "array", "object"];
const MAX_DEPTH = 8;

/** The schema, and those that hold together with it. */
export function conjunctsOf(node: SchemaNode): SchemaNode[] {
  const all = new Set([node]);
  for (const each of all) for (const next of [each.ref ?? [], each.list("allOf")].flat()) all.add(next);
  return [...all];
}

/** The types that a schema may accept: never too few. */
export function typesOf(node: SchemaNode, depth = 0): JsonType[] {
  const limits = conjunctsOf(node).flatMap((part): string[][] => {
    const named = stringsOf(part.data("type"));
    const constants = constantsOf([part]);
    const unions = depth < MAX_DEPTH ? ["anyOf", "oneOf"].filter((name) => part.has(name)) : [];
    return [
      ...(named.length > 0 ? [named.includes("number") ? [...named, "integer"] : named] : []),
      ...(constants ? [constants.map(typeOf)] : []),
      ...unions.map((name) => part.list(name).flatMap((branch) => typesOf(branch, depth + 1))),
    ];
  });
  return ALL.filter((type) => limits.every((types) => types.includes(type)));
}

const describe = (types: JsonType[]): string =>
  types.filter((type) => type !== "integer" || !types.includes("number")).join(" or ");

function memberOf(node: SchemaNode, name: string): SchemaNode[] {
  return conjunctsOf(node).flatMap((part) => part.members("properties").get(name) ?? []);
}

/** Says why no value can fit both, where the types alone show it: at the top, or of a member that is required. */
export function typeConflict(offered: SchemaNode, demanded: SchemaNode, depth = 0): string | undefined {
  const [own, wanted] = [typesOf(offered), typesOf(demanded)];
  const shared = own.filter((type) => wanted.includes(type));
  if (shared.length === 0 && own.length > 0) return `has the type ${describe(own)}, not ${describe(wanted)}`;
  if (shared.join() !== "object" || depth >= MAX_DEPTH) return undefined;
  for (const name of new Set(conjunctsOf(demanded).flatMap((part) => stringsOf(part.data("required"))))) {
    const [mine, theirs] = [memberOf(offered, name)[0], memberOf(demanded, name)[0]];
    const conflict = mine && theirs && typeConflict(mine, theirs, depth + 1);
    if (conflict) return `has a member "${name}" that ${conflict}`;
  }
  return undefined;
}
