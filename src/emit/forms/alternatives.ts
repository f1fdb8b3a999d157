import { memoized } from "../../cache.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, conjunctsOf } from "../../schema/query/in-place.js";
import { schemasOfMember } from "../../schema/query/members.js";
import { constantsOf, DISJOINT_TYPES } from "../../schema/query/values.js";
import { acceptsAll, sameSchema } from "../../schema/same-schema.js";
import { BOUNDS, undrawnOf } from "./drawn-keywords.js";
import { type EffectiveSchema, effectiveOf, type Union } from "./effective-schema.js";
import { differingMarkers, markersOf } from "./markers.js";
import { withOwnConditions, withSubtypes } from "./subtypes.js";

/** Past this, a further union of the same value is not multiplied out, and only validates. */
const MAX_FURTHER_TABS = 32;
const MAX_NESTED_UNIONS = 8;

export function isScalar({ kind }: EffectiveSchema): boolean {
  return kind === "string" || kind === "number" || kind === "integer" || kind === "boolean";
}

/** The property names that the branches of a union bring. */
export function namesIn({ branches }: Union, depth = 0): string[] {
  return branches.map(effectiveOf).flatMap(({ properties, unions }) => {
    const nested = depth < 2 ? unions.flatMap((union) => namesIn(union, depth + 1)) : [];
    return [...properties.keys(), ...nested];
  });
}

/** Whether taking a branch changes the fields. A union such as "a name or an identifier" only validates. */
function isChoice(effective: EffectiveSchema, union: Union): boolean {
  if (effective.values) return false;
  const branches = union.branches.map(effectiveOf);
  if (branches.length === 1) return true;
  if (effective.kind === "object" && effective.properties.size > 0) {
    return namesIn(union).some((name) => !effective.properties.has(name));
  }
  if (effective.kind === "array")
    return !effective.merged.has("items") && branches.some(({ merged }) => merged.has("items"));
  if (isScalar(effective)) return branches.some(({ values, unions }) => values || unions.length > 0);
  return branches.some(({ types, properties, kind, unions }) => {
    return types || properties.size > 0 || kind === "array" || unions.length > 0;
  });
}

function branchesWorthTaking(effective: EffectiveSchema, { branches, keyword }: Union): SchemaNode[] {
  // Repeated constants are dropped later, which spares comparing each pair of a long code list.
  const isRepeated = (branch: SchemaNode, index: number): boolean =>
    !effectiveOf(branch).values && branches.slice(0, index).some((it) => sameSchema(it, branch));
  const distinct = branches.filter((branch, index) => !isRepeated(branch, index));
  if (keyword === "oneOf" || !branches.some(acceptsAll)) return distinct;
  // A branch beside `{}` is an offer, which adds no valid value. It is made only to objects of its own kind.
  const offers = distinct.filter((it) => !acceptsAll(it) && differingMarkers(effective, effectiveOf(it)).length === 0);
  const plain = distinct.filter(acceptsAll);
  return effective.properties.size > 0 ? [...plain, ...offers] : [...offers, ...plain];
}

function splitByType(effective: EffectiveSchema): EffectiveSchema[] {
  if (effective.values || effective.kind) return [effective];
  if (effective.types) return effective.types.map((type) => effective.ofTypes([type]));
  // `{}` beside other branches means "or anything else".
  if (effective.narrowing.taken.some(({ union, branch }) => acceptsAll(branch) && !union.branches.every(acceptsAll))) {
    return [effective.ofTypes(DISJOINT_TYPES)];
  }
  const hinted = ["string", "number"].filter((type) => BOUNDS[type]?.some((name) => effective.merged.has(name)));
  const drawn = hinted.length > 0 ? hinted : effective.merged.has("format") ? ["string"] : ["string", "number"];
  const others = DISJOINT_TYPES.filter((type) => !drawn.includes(type));
  return [...drawn.map((type) => effective.ofTypes([type])), effective.ofTypes(others)];
}

/** Where two unions meet, a pair of branches often requires a property that one forbids, or two constants of it. */
function isContradictory({ isImpossible, types, required, parts }: EffectiveSchema): boolean {
  const fitsNothing = (schemas: Conjuncts): boolean =>
    schemas.some(({ always }) => always === false) || constantsOf(schemas)?.length === 0;
  const lacksValue = (name: string): boolean => fitsNothing(conjunctsOf(schemasOfMember(parts, name)));
  return isImpossible || (types?.join() === "object" && required.some(lacksValue));
}

/** @param budget how many more tabs the unions inside and beside the first may add */
function split(effective: EffectiveSchema, budget = { tabs: MAX_FURTHER_TABS }): EffectiveSchema[] {
  if (effective.isImpossible) return [];
  const { length: depth } = effective.narrowing.taken;
  const union = depth < MAX_NESTED_UNIONS ? effective.unions.find((it) => isChoice(effective, it)) : undefined;
  if (!union) {
    const decided = withOwnConditions(effective);
    return decided ? split(decided, budget) : splitByType(effective);
  }
  const branches = branchesWorthTaking(effective, union).filter(
    (branch) => depth === 0 || !isContradictory(effective.taking(union, branch)),
  );
  const cost = depth === 0 ? 0 : Math.max(0, branches.filter((branch) => !effectiveOf(branch).values).length - 1);
  if (cost > budget.tabs) return splitByType(effective);
  budget.tabs -= cost;
  return branches.flatMap((branch) => split(effective.taking(union, branch), budget));
}

export function isFreeText(effective: EffectiveSchema): boolean {
  const { kind, values, merged, leftovers, unions, parts } = effective;
  const isBounded = BOUNDS.string?.some((name) => merged.has(name)) || parts.some((part) => undrawnOf(part).length > 0);
  return (
    kind === "string" && !values && !isBounded && leftovers.length + unions.length + effective.takenOneOfs.length === 0
  );
}

function rankOf(effective: EffectiveSchema): number {
  if (isScalar(effective) || (effective.values && !effective.kind)) return 0;
  if (effective.kind === "object") return markersOf(effective).size > 0 || effective.properties.size > 1 ? 1 : 2;
  return effective.kind === "array" ? 3 : 4;
}

/** The effective schemas, of one type each, that together accept what this one does. The simplest to fill in comes first. */
export const alternativesOf = memoized((effective: EffectiveSchema): EffectiveSchema[] => {
  if (effective.unions.length === 0 && isScalar(effective)) return [effective];
  const found = withSubtypes(split(effective)).flatMap((it) => (it.narrowing.subtype ? split(it) : it));
  const keys = new Set<string>();
  const all = found.filter(({ key }) => !keys.has(key) && keys.add(key));
  const text = all.find(isFreeText);
  const isCovered = (it: EffectiveSchema): boolean =>
    !!text && it !== text && it.types?.join() === "string" && !it.values;
  return all.filter((it) => !isCovered(it)).sort((a, b) => rankOf(a) - rankOf(b));
});

/** The one alternative of a schema that leaves no choice. */
export function soleEffectiveOf(node: SchemaNode): EffectiveSchema | undefined {
  const [first, second] = alternativesOf(effectiveOf(node));
  return second ? undefined : first;
}
