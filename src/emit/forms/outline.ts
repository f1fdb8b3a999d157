import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Shape, shapeOf } from "./shape.js";

export function typeKeyword({ types }: Shape): JsonObject {
  return types ? { type: types.length === 1 ? (types[0] as string) : [...types] } : {};
}

/** One schema that means all of these. */
export function allOf(schemas: Json[]): Json {
  return schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? true);
}

export function anyOf(schemas: Json[]): Json {
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? false);
}

export function distinctJson<T extends Json>(values: readonly T[]): T[] {
  if (values.length < 2) return [...values];
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

/** A small schema without references that accepts at least what a shape does: its types and constants, a few levels deep. */
export function outlineOf(shape: Shape, depth: number): Json {
  if (shape.isImpossible) return false;
  if (shape.values) return { enum: distinctJson(shape.values) };
  const outline = typeKeyword(shape);
  if (depth === 0) return outline;
  const inner = (node: SchemaNode): Json => outlineOf(shapeOf(node), depth - 1);
  if (shape.merged.has("items")) outline.items = inner(shape.items);
  if (shape.properties.size > 0) {
    // Only constants are followed further down, or the outline would grow as a power of the number of properties.
    const member = (node: SchemaNode): Json =>
      outlineOf(shapeOf(node), shapeOf(node).contained.length > 0 ? Math.min(depth - 1, 1) : 0);
    outline.properties = objectFrom([...shape.properties].map(([name, node]) => [name, member(node)]));
  }
  const rules = distinctJson([
    ...shape.contained.map((node) => ({ contains: inner(node) })),
    ...shape.unions.map(({ branches }) => ({ anyOf: distinctJson(branches.map(inner)) })),
  ]);
  return rules.length > 1 ? { ...outline, allOf: rules } : { ...outline, ...rules[0] };
}
