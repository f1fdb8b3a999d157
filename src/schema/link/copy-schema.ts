import { splitPointer, valueAt } from "../../json/pointer.js";
import { copyJson, isObject, type Json, type JsonObject } from "../../json/value.js";
import { BLOCK_REF, typeWithNull } from "./dialect.js";
import type { LinkedSchema, Reference } from "./linker.js";

/** Says in JSON Schema's words what a subschema says in those of OpenAPI 3.0. */
function leaveOpenApi(schema: JsonObject): void {
  const type = typeWithNull(schema);
  if (type !== undefined) schema.type = type;
  if (typeof schema.nullable === "boolean") delete schema.nullable;
  for (const [exclusive, plain] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    const bound = schema[plain];
    if (schema[exclusive] === true && bound !== undefined) schema[exclusive] = bound;
    else if (typeof schema[exclusive] === "boolean") delete schema[exclusive];
  }
}

/** The entry's own file, for tools that read it as plain JSON Schema, with each reference as `rewrite` spells it. */
export function copyWithReferences(linked: LinkedSchema, rewrite: (reference: Reference) => string): Json {
  const json = copyJson(linked.document.value);
  for (const reference of linked.references) {
    const { document, pointer } = reference.from;
    if (document !== linked.document) continue;
    const holder = valueAt(json, pointer.slice(0, pointer.lastIndexOf("/")));
    const keyword = splitPointer(pointer).at(-1) as string;
    if (!isObject(holder) || typeof holder[keyword] !== "string") continue;
    delete holder[BLOCK_REF];
    holder[keyword === BLOCK_REF ? "$ref" : keyword] = rewrite(reference);
  }
  for (const pointer of linked.readAsOpenApi) {
    const schema = valueAt(json, pointer);
    if (isObject(schema)) leaveOpenApi(schema);
  }
  return json;
}
