import { type Json, jsonEqual } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import type { SchemaNode } from "../../schema/node.js";
import { acceptsAll, sameSchema } from "../../schema/same-schema.js";
import { memoized } from "./nodes.js";
import { ALL_TYPES, BOUNDS, type Shape, shapeOf, type Union, undrawnOf } from "./shape.js";

/** Past this, a further union of the same value is not multiplied out, and only validates. */
const MAX_ALTERNATIVES = 24;
const MAX_NESTED_UNIONS = 8;

export function isScalar({ kind }: Shape): boolean {
  return kind === "string" || kind === "number" || kind === "integer" || kind === "boolean";
}

/** The constants that a value, or one of its items, is picked from. */
function constantsOf(shape: Shape, depth = 0): Json[] {
  if (shape.values) return shape.values;
  if (depth > 3) return [];
  const inner = shape.contained.length > 0 ? shape.contained : (shape.unions[0]?.branches ?? []);
  const found = inner.map((node) => constantsOf(shapeOf(node), depth + 1));
  return shape.contained.length > 0 || found.every((values) => values.length > 0) ? found.flat() : [];
}

/** The properties that tell what an object is, such as `@type`, each with its constants. */
export const markersOf = memoized((shape: Shape): Map<string, Json[]> => {
  const all = [...shape.properties].map(([name, node]) => [name, constantsOf(shapeOf(node))] as const);
  return new Map(all.filter(([, values]) => values.length > 0));
});

const overlap = (a: Json[], b: Json[]): boolean => a.some((value) => b.some((other) => jsonEqual(value, other)));

/** The markers for which two objects have no constant in common. */
export function differingMarkers(a: Shape, b: Shape): string[] {
  const others = markersOf(b);
  return [...markersOf(a)].flatMap(([name, values]) => (overlap(values, others.get(name) ?? values) ? [] : name));
}

/** Whether it is plain that no value has both shapes. */
export function areDisjoint(a: Shape, b: Shape): boolean {
  const shared = commonTypes(a.types ?? ALL_TYPES, b.types ?? ALL_TYPES);
  if (shared.length === 0) return true;
  if (a.values && b.values) return !overlap(a.values, b.values);
  const isSingle = (shape: Shape, name: string): boolean => !!shapeOf(shape.properties.get(name) as SchemaNode).values;
  const separates = (name: string): boolean =>
    isSingle(a, name) && isSingle(b, name) && [...a.required, ...b.required].includes(name);
  return shared.join() === "object" && differingMarkers(a, b).some(separates);
}

/** The property names that the branches of a union bring. */
export function namesIn({ branches }: Union, depth = 0): string[] {
  return branches.map(shapeOf).flatMap(({ properties, unions }) => {
    const nested = depth < 2 ? unions.flatMap((union) => namesIn(union, depth + 1)) : [];
    return [...properties.keys(), ...nested];
  });
}

/** Whether taking a branch changes the fields. A union such as "a name or an identifier" only validates. */
function isChoice(shape: Shape, union: Union): boolean {
  if (shape.values) return false;
  const branches = union.branches.map(shapeOf);
  if (branches.length === 1) return true;
  if (shape.kind === "object" && shape.properties.size > 0) {
    return namesIn(union).some((name) => !shape.properties.has(name));
  }
  if (shape.kind === "array") return !shape.merged.has("items") && branches.some(({ merged }) => merged.has("items"));
  if (isScalar(shape)) return branches.some(({ values, unions }) => values || unions.length > 0);
  return branches.some(({ types, properties, kind, unions }) => {
    return types || properties.size > 0 || kind === "array" || unions.length > 0;
  });
}

function branchesWorthTaking(shape: Shape, { branches, keyword }: Union): SchemaNode[] {
  const distinct = branches.filter((branch, index) => branches.findIndex((it) => sameSchema(it, branch)) === index);
  if (keyword === "oneOf" || !branches.some(acceptsAll)) return distinct;
  // A branch beside `{}` is an offer, which adds no valid value. It is made only to objects of its own kind.
  const offers = distinct.filter((it) => !acceptsAll(it) && differingMarkers(shape, shapeOf(it)).length === 0);
  const plain = distinct.filter(acceptsAll);
  return shape.properties.size > 0 ? [...plain, ...offers] : [...offers, ...plain];
}

function splitByType(shape: Shape): Shape[] {
  if (shape.values || shape.kind) return [shape];
  if (shape.types) return shape.types.map((type) => shape.ofTypes([type]));
  const hinted = ["string", "number"].filter((type) => BOUNDS[type]?.some((name) => shape.merged.has(name)));
  const drawn = hinted.length > 0 ? hinted : shape.merged.has("format") ? ["string"] : ["string", "number"];
  const others = ALL_TYPES.filter((type) => !drawn.includes(type));
  return [...drawn.map((type) => shape.ofTypes([type])), shape.ofTypes(others)];
}

function split(shape: Shape, room: number): Shape[] {
  if (shape.isImpossible) return [];
  const mayNest = shape.narrowing.taken.length < MAX_NESTED_UNIONS;
  const union = mayNest ? shape.unions.find((it) => isChoice(shape, it)) : undefined;
  if (!union) return splitByType(shape);
  const branches = branchesWorthTaking(shape, union);
  // A union inside a branch adds tabs, and one beside another multiplies them.
  const multiplies = shape.kind !== undefined && shape.narrowing.taken.length > 0;
  if (multiplies && branches.length > Math.max(1, room)) return splitByType(shape);
  if (room < 1 / MAX_ALTERNATIVES) return splitByType(shape);
  return branches.flatMap((branch) => split(shape.taking(union, branch), room / branches.length));
}

export function isFreeText(shape: Shape): boolean {
  const { kind, values, merged, leftovers, unions, parts } = shape;
  const isBounded = BOUNDS.string?.some((name) => merged.has(name)) || parts.some((part) => undrawnOf(part).length > 0);
  return (
    kind === "string" && !values && !isBounded && leftovers.length + unions.length + shape.takenOneOfs.length === 0
  );
}

function rankOf(shape: Shape): number {
  if (isScalar(shape) || (shape.values && !shape.kind)) return 0;
  if (shape.kind === "object") return markersOf(shape).size > 0 || shape.properties.size > 1 ? 1 : 2;
  return shape.kind === "array" ? 3 : 4;
}

/** The shapes, of one type each, that together accept what this one does. The simplest to fill in comes first. */
export const alternativesOf = memoized((shape: Shape): Shape[] => {
  const all = [...new Map(split(shape, MAX_ALTERNATIVES).map((it) => [it.key, it])).values()];
  const text = all.find(isFreeText);
  const isCovered = (it: Shape): boolean => !!text && it !== text && it.types?.join() === "string" && !it.values;
  return all.filter((it) => !isCovered(it)).sort((a, b) => rankOf(a) - rankOf(b));
});

/** The one alternative of a schema that leaves no choice. */
export function soleShapeOf(node: SchemaNode): Shape | undefined {
  const [first, second] = alternativesOf(shapeOf(node));
  return second ? undefined : first;
}
