import { compareNumbers, isNumber } from "../../json/exact-number.js";
import { hasType, isObject, type Json, type JsonObject, stringsOf } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { constantsOf } from "../../schema/query/values.js";

const KEPT = new Set([
  ...["multipleOf", "minLength", "maxLength", "pattern", "format", "minItems", "maxItems", "uniqueItems"],
  ...["minProperties", "maxProperties", "deprecated", "readOnly", "writeOnly", "example"],
]);
const REWORDED = new Set([
  ...["type", "enum", "const", "required", "dependentRequired", "minContains", "maxContains"],
  ...["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"],
]);

export const NOTHING: JsonObject = { not: {} };

/** In 3.0, a schema has one type, `nullable` counts only beside one, and an array needs `items`. */
export function typeKeywords(node: SchemaNode): JsonObject {
  if (!node.has("type")) return {};
  const all = stringsOf(node.data("type"));
  const nullable: JsonObject = all.includes("null") ? { nullable: true } : {};
  const [first, ...others] = all
    .filter((type) => type !== "null")
    .map((type): JsonObject => ({ type, ...nullable, ...(type === "array" && { items: {} }) }));
  if (!first) return all.length > 0 ? { type: "object", nullable: true, enum: [null] } : NOTHING;
  return others.length > 0 ? { anyOf: [first, ...others] } : first;
}

function bound(node: SchemaNode, inclusive: string, exclusive: string, sign: 1 | -1): [string, Json][] {
  const [closed, open] = [node.data(inclusive), node.data(exclusive)];
  if (isNumber(open) && !(isNumber(closed) && sign * compareNumbers(closed, open) > 0)) {
    return [
      [inclusive, open],
      [exclusive, true],
    ];
  }
  return isNumber(closed) ? [[inclusive, closed]] : [];
}

function isKept(node: SchemaNode, name: string, value: Json): boolean {
  if (name === "title" || name === "description") return typeof value === "string";
  if (name === "externalDocs" || name === "xml" || name === "discriminator") return isObject(value);
  // 3.0 insists that a default has its schema's type.
  if (name === "default") return !node.has("type") || hasType(value, stringsOf(node.data("type")));
  return KEPT.has(name) || name.startsWith("x-");
}

/** The keywords that hold no schema, but for `type`. What 3.0 does not know, and asserts nothing, becomes an extension. */
export function dataKeywords(node: SchemaNode): [string, Json][] {
  const entries: [string, Json][] = [];
  for (const name of node.keywords.keys()) {
    if (keywordOf(name).holds !== "data" || REWORDED.has(name)) continue;
    const value = node.data(name) as Json;
    entries.push([isKept(node, name, value) ? name : `x-${name.replace(/^\$/, "")}`, value]);
  }
  const [example] = node.has("example") ? [] : [node.data("examples")].flat();
  if (example !== undefined) entries.push(["example", example]);
  const constants = constantsOf([node]);
  if (constants) entries.push(constants.length > 0 ? ["enum", constants] : ["not", {}]);
  const required = [...new Set(stringsOf(node.data("required")))];
  if (required.length > 0) entries.push(["required", required]);
  return [
    ...entries,
    ...bound(node, "minimum", "exclusiveMinimum", 1),
    ...bound(node, "maximum", "exclusiveMaximum", -1),
  ];
}
