import { previewJson } from "../json/stringify.js";
import { isObject, type Json, stringsOf, typeOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";

const MAX_LISTED = 8;
const MAX_LEVELS = 4;

const TYPE_NAMES: Record<string, string> = {
  null: "null",
  boolean: "a boolean",
  integer: "an integer",
  number: "a number",
  string: "a string",
  array: "an array",
  object: "an object",
};

export const quoted = (name: string): string => previewJson(name, 120);
export const nameOfType = (type: string): string => TYPE_NAMES[type] ?? type;

/** "a, b or c", each once, and cut short where there are many. */
export function listed(words: string[], conjunction: "or" | "and" = "or"): string {
  const all = [...new Set(words)];
  const shown = all.length > MAX_LISTED + 1 ? [...all.slice(0, MAX_LISTED), `${all.length - MAX_LISTED} others`] : all;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** What was found: `the string "x"`, `the object {...}`. */
export function describeValue(value: Json): string {
  if (value === null || typeof value === "boolean") return String(value);
  if (Array.isArray(value) && value.length === 0) return "an empty array";
  if (isObject(value) && Object.keys(value).length === 0) return "an empty object";
  return `the ${typeOf(value).replace("integer", "number")} ${previewJson(value, 60)}`;
}

/** The values that `const` or `enum` allows. */
export function constantsOf(node: SchemaNode): Json[] | undefined {
  return node.has("const") ? [node.data("const") as Json] : (node.data("enum") as Json[] | undefined);
}

/** A few words for what a schema asks, by its constants, its required names or its type. */
export function sketch(schema: SchemaNode, level = 0): string | undefined {
  if (level > MAX_LEVELS) return undefined;
  const node = schema.core;
  const inner = (other: SchemaNode | undefined): string | undefined => other && sketch(other, level + 1);
  const constants = constantsOf(node);
  if (constants) return listed(constants.map((value) => previewJson(value, 120)));
  const contained = inner(node.child("contains"));
  if (contained) return `an array with ${contained}`;
  const fixed = [...node.members("properties")].flatMap(([name, property]) =>
    constantsOf(property.core) || property.core.has("contains")
      ? `whose ${quoted(name)} is ${inner(property) ?? "fixed"}`
      : [],
  );
  if (fixed.length > 0) return `an object ${listed(fixed.slice(0, 2), "and")}`;
  const required = stringsOf(node.data("required"));
  if (required.length > 0) return `an object with ${listed(required.map(quoted), "and")}`;
  if (node.has("pattern")) return `a string that matches /${node.data("pattern")}/`;
  const choices = [...node.list("anyOf"), ...node.list("oneOf")].slice(0, MAX_LISTED).map(inner);
  if (choices.length > 0 && choices.every((it) => it !== undefined)) return listed(choices);
  const part = inner(node.ref ?? node.list("allOf")[0]);
  // A type alone would not tell why a value of that type falls short.
  const isOnlyTyped = [...node.keywords.keys()].every((name) => ["type", "title", "description"].includes(name));
  return part ?? (isOnlyTyped && node.has("type") ? listed(stringsOf(node.data("type")).map(nameOfType)) : undefined);
}
