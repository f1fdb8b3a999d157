import { memoized } from "../../cache.js";
import type { SchemaNode } from "../../schema/node.js";
import { acceptsAll, sameSchema } from "../../schema/same-schema.js";
import { ALL_TYPES, BOUNDS, undrawnOf } from "./drawn-keywords.js";
import { differingMarkers, markersOf } from "./markers.js";
import { type Shape, shapeOf, type Union } from "./shape.js";
import { withOwnConditions, withSubtypes } from "./subtypes.js";

/** Past this, a further union of the same value is not multiplied out, and only validates. */
const MAX_FURTHER_TABS = 32;
const MAX_NESTED_UNIONS = 8;

export function isScalar({ kind }: Shape): boolean {
  return kind === "string" || kind === "number" || kind === "integer" || kind === "boolean";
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
  // Repeated constants are dropped later, which spares comparing each pair of a long code list.
  const isRepeated = (branch: SchemaNode, index: number): boolean =>
    !shapeOf(branch).values && branches.slice(0, index).some((it) => sameSchema(it, branch));
  const distinct = branches.filter((branch, index) => !isRepeated(branch, index));
  if (keyword === "oneOf" || !branches.some(acceptsAll)) return distinct;
  // A branch beside `{}` is an offer, which adds no valid value. It is made only to objects of its own kind.
  const offers = distinct.filter((it) => !acceptsAll(it) && differingMarkers(shape, shapeOf(it)).length === 0);
  const plain = distinct.filter(acceptsAll);
  return shape.properties.size > 0 ? [...plain, ...offers] : [...offers, ...plain];
}

function splitByType(shape: Shape): Shape[] {
  if (shape.values || shape.kind) return [shape];
  if (shape.types) return shape.types.map((type) => shape.ofTypes([type]));
  // `{}` beside other branches means "or anything else".
  if (shape.narrowing.taken.some(({ union, branch }) => acceptsAll(branch) && !union.branches.every(acceptsAll))) {
    return [shape.ofTypes(ALL_TYPES)];
  }
  const hinted = ["string", "number"].filter((type) => BOUNDS[type]?.some((name) => shape.merged.has(name)));
  const drawn = hinted.length > 0 ? hinted : shape.merged.has("format") ? ["string"] : ["string", "number"];
  const others = ALL_TYPES.filter((type) => !drawn.includes(type));
  return [...drawn.map((type) => shape.ofTypes([type])), shape.ofTypes(others)];
}

/** @param budget how many more tabs the unions inside and beside the first may add */
function split(shape: Shape, budget = { tabs: MAX_FURTHER_TABS }): Shape[] {
  if (shape.isImpossible) return [];
  const { length: depth } = shape.narrowing.taken;
  const union = depth < MAX_NESTED_UNIONS ? shape.unions.find((it) => isChoice(shape, it)) : undefined;
  if (!union) {
    const decided = withOwnConditions(shape);
    return decided ? split(decided, budget) : splitByType(shape);
  }
  const branches = branchesWorthTaking(shape, union);
  const cost = depth === 0 ? 0 : Math.max(0, branches.filter((branch) => !shapeOf(branch).values).length - 1);
  if (cost > budget.tabs) return splitByType(shape);
  budget.tabs -= cost;
  return branches.flatMap((branch) => split(shape.taking(union, branch), budget));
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
  if (shape.unions.length === 0 && isScalar(shape)) return [shape];
  const found = withSubtypes(split(shape)).flatMap((it) => (it.narrowing.subtype ? split(it) : it));
  const keys = new Set<string>();
  const all = found.filter(({ key }) => !keys.has(key) && keys.add(key));
  const text = all.find(isFreeText);
  const isCovered = (it: Shape): boolean => !!text && it !== text && it.types?.join() === "string" && !it.values;
  return all.filter((it) => !isCovered(it)).sort((a, b) => rankOf(a) - rankOf(b));
});

/** The one alternative of a schema that leaves no choice. */
export function soleShapeOf(node: SchemaNode): Shape | undefined {
  const [first, second] = alternativesOf(shapeOf(node));
  return second ? undefined : first;
}
