import { hasType, isObject, type Json, type JsonObject, jsonEqual, member, stringsOf } from "../json/value.js";

const DEFINITIONS = "#/definitions/";

/** The schema that a `$ref` of a form schema stands for, or the schema itself. */
export function follow(schema: Json | undefined, root: JsonObject): Json | undefined {
  const ref = member(schema, "$ref");
  return typeof ref === "string" ? follow(member(root.definitions, ref.slice(DEFINITIONS.length)), root) : schema;
}

export function listOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

/**
 * Whether a value has the structure that a draft-07 schema asks for: types, constants, members and combinations of
 * those. It reads no pattern and no bound on a number or a text, so it picks branches and gives no verdict.
 */
export function matches(value: Json, given: Json | undefined, root: JsonObject = {}): boolean {
  const schema = follow(given, root);
  if (!isObject(schema)) return schema !== false;
  const holds = (other: Json | undefined): boolean => matches(value, other, root);
  if (schema.type !== undefined && !hasType(value, stringsOf(schema.type))) return false;
  if (schema.const !== undefined && !jsonEqual(value, schema.const)) return false;
  if (schema.enum !== undefined && !listOf(schema.enum).some((choice) => jsonEqual(value, choice))) return false;
  if (Array.isArray(value) && !itemsMatch(value, schema, root)) return false;
  if (isObject(value) && !membersMatch(value, schema, root)) return false;
  if (schema.not !== undefined && holds(schema.not)) return false;
  if (schema.if !== undefined && !holds(holds(schema.if) ? schema.then : schema.else)) return false;
  const unions = [schema.anyOf, schema.oneOf].filter(Array.isArray);
  return listOf(schema.allOf).every(holds) && unions.every((branches) => branches.some(holds));
}

function itemsMatch(items: Json[], schema: JsonObject, root: JsonObject): boolean {
  if (items.length < Number(schema.minItems ?? 0)) return false;
  if (schema.contains !== undefined && !items.some((item) => matches(item, schema.contains, root))) return false;
  return items.every((item) => matches(item, schema.items, root));
}

function membersMatch(object: JsonObject, schema: JsonObject, root: JsonObject): boolean {
  const names = Object.keys(object).filter((name) => object[name] !== undefined);
  if (names.length < Number(schema.minProperties ?? 0)) return false;
  if (!stringsOf(schema.required).every((name) => names.includes(name))) return false;
  const rest = schema.patternProperties === undefined ? schema.additionalProperties : undefined;
  return names.every((name) => matches(object[name] as Json, member(schema.properties, name) ?? rest, root));
}
