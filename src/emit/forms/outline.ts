import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";

export function typeKeyword({ types }: EffectiveSchema): JsonObject {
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

/** A small schema without references that accepts at least what an effective schema does: its types and constants, a few levels deep. */
export function outlineOf(effective: EffectiveSchema, depth: number): Json {
  if (effective.isImpossible) return false;
  if (effective.values) return { enum: distinctJson(effective.values) };
  const outline = typeKeyword(effective);
  if (depth === 0) return outline;
  const inner = (node: SchemaNode): Json => outlineOf(effectiveOf(node), depth - 1);
  if (effective.merged.has("items")) outline.items = inner(effective.items);
  if (effective.properties.size > 0) {
    // Only constants are followed further down, or the outline would grow as a power of the number of properties.
    const member = (node: SchemaNode): Json =>
      outlineOf(effectiveOf(node), effectiveOf(node).contained.length > 0 ? Math.min(depth - 1, 1) : 0);
    outline.properties = objectFrom([...effective.properties].map(([name, node]) => [name, member(node)]));
  }
  const rules = distinctJson([
    ...effective.contained.map((node) => ({ contains: inner(node) })),
    ...effective.unions.map(({ branches }) => ({ anyOf: distinctJson(branches.map(inner)) })),
  ]);
  return rules.length > 1 ? { ...outline, allOf: rules } : { ...outline, ...rules[0] };
}
