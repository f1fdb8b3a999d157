import { type Json, jsonEqual } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import type { SchemaNode } from "../../schema/node.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { byConstraints, type EffectiveSchema, effectiveOf } from "./effective-schema.js";

/** The constants that a value, or one of its items, is picked from. */
function constantsOf(effective: EffectiveSchema, depth = 0): Json[] {
  if (effective.values) return effective.values;
  if (depth > 3) return [];
  const inner = effective.contained.length > 0 ? effective.contained : (effective.unions[0]?.branches ?? []);
  const found = inner.map((node) => constantsOf(effectiveOf(node), depth + 1));
  return effective.contained.length > 0 || found.every((values) => values.length > 0) ? found.flat() : [];
}

/** The properties that tell what an object is, such as `@type`, each with its constants. */
export const markersOf = byConstraints((effective: EffectiveSchema): Map<string, Json[]> => {
  const all = [...effective.properties].map(([name, node]) => [name, constantsOf(effectiveOf(node))] as const);
  return new Map(all.filter(([, values]) => values.length > 0));
});

const overlap = (a: Json[], b: Json[]): boolean => a.some((value) => b.some((other) => jsonEqual(value, other)));

/** The markers for which two objects have no constant in common. */
export function differingMarkers(a: EffectiveSchema, b: EffectiveSchema): string[] {
  const others = markersOf(b);
  return [...markersOf(a)].flatMap(([name, values]) => (overlap(values, others.get(name) ?? values) ? [] : name));
}

/** Whether it is plain that no value has both effective schemas. */
export function areDisjoint(a: EffectiveSchema, b: EffectiveSchema): boolean {
  const shared = commonTypes(a.types ?? DISJOINT_TYPES, b.types ?? DISJOINT_TYPES);
  if (shared.length === 0) return true;
  if (a.values && b.values) return !overlap(a.values, b.values);
  const isSingle = (effective: EffectiveSchema, name: string): boolean =>
    !!effectiveOf(effective.properties.get(name) as SchemaNode).values;
  const separates = (name: string): boolean =>
    isSingle(a, name) && isSingle(b, name) && [...a.required, ...b.required].includes(name);
  return shared.join() === "object" && differingMarkers(a, b).some(separates);
}
