import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { sameSchema } from "../../schema/same-schema.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { fieldsOf } from "./fields.js";
import { differingMarkers, markersOf } from "./markers.js";
import { anyOf, outlineOf, typeKeyword } from "./outline.js";

/** JSON Forms passes a tab over only for some kinds of error, and a wrong type is one. */
const REFUSED = { type: "null" };

const namesOf = (effective: EffectiveSchema): string[] => fieldsOf(effective).map(({ name }) => name);

function typesWithoutTab(all: readonly EffectiveSchema[]): string[] {
  const taken = all.flatMap(({ types, kind }) => types ?? kind ?? []);
  return DISJOINT_TYPES.filter((type) => !taken.includes(type));
}

/** An object's constants, and the outline of each property that a rival declares otherwise. */
function likenessOf(effective: EffectiveSchema, rivals: readonly EffectiveSchema[]): JsonObject {
  const differs = (name: string, node: SchemaNode): boolean =>
    rivals.some(({ properties }) => properties.has(name) && !sameSchema(properties.get(name) as SchemaNode, node));
  const telling = [...effective.properties].filter(
    ([name, node]) => markersOf(effective).has(name) || differs(name, node),
  );
  const required = fieldsOf(effective).filter(({ isRequired, constant }) => isRequired && constant !== undefined);
  const outline = (node: SchemaNode): Json => outlineOf(effectiveOf(node), effectiveOf(node).kind === "object" ? 1 : 2);
  return {
    ...(telling.length > 0 && { properties: objectFrom(telling.map(([name, node]) => [name, outline(node)])) }),
    ...(required.length > 0 && { required: required.map(({ name }) => name) }),
  };
}

/** The objects of which a later tab shows all that this one does, and more or with fewer fields. */
function claimOf(later: EffectiveSchema, effective: EffectiveSchema): Json[] {
  const [own, theirs] = [namesOf(effective), namesOf(later)];
  const onlyOwn = own.filter((name) => !theirs.includes(name));
  const onlyTheirs = theirs.filter((name) => !own.includes(name));
  if (onlyOwn.length + onlyTheirs.length === 0) return [];
  const without = (names: string[]): JsonObject => ({ properties: objectFrom(names.map((name) => [name, false])) });
  const evidence: JsonObject = onlyTheirs.length > 0 ? { if: without(onlyTheirs), then: false } : { minProperties: 1 };
  const likeness = likenessOf(later, [effective]);
  if (later.narrowing.subtype && !effective.narrowing.subtype) return [{ ...likeness, required: ["@type"] }];
  return [{ ...(onlyOwn.length > 0 && without(onlyOwn)), allOf: [likeness, evidence] }];
}

/**
 * Decides whether a union opens on a tab. It asks what a value looks like and not whether it is valid, so a half-filled
 * object keeps its tab, and a loose branch does not hide the data of a fuller one. The last tab of a type takes the rest.
 */
export function selectorOf(effective: EffectiveSchema, all: readonly EffectiveSchema[]): Json {
  const { kind } = effective;
  const type = effective.types || !kind ? typeKeyword(effective) : { type: kind };
  const sameKind = all.slice(all.indexOf(effective) + 1).filter((other) => other.kind === kind);
  if (sameKind.length === 0) {
    // A branch that states no type also accepts the types that have no tab.
    if (!all.some((other) => other.kind === kind && !other.types)) return type;
    return { type: [kind ?? [], typesWithoutTab(all)].flat() };
  }
  if (kind !== "object" || effective.values) return { ...type, if: outlineOf(effective, 4), else: REFUSED };
  const isTold = (other: EffectiveSchema): boolean =>
    differingMarkers(effective, other).some((name) => effective.required.includes(name));
  const rivals = sameKind.filter((other) => !other.values && !isTold(other));
  const claims = rivals.flatMap((rival) => claimOf(rival, effective));
  const likeness = likenessOf(effective, rivals);
  const unclaimed = claims.length > 0 && { then: { if: anyOf(claims), then: REFUSED } };
  return { ...type, if: likeness, ...unclaimed, else: REFUSED };
}
