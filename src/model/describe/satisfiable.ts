// Spots the combinations of branches that no value fits. It is quick and never rules out too much; `reason/` decides more.
import { isNumber } from "../../json/exact-number.js";
import { hasType, type Json, type JsonType, jsonEqual } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf, facetsOf, type Union, unionsOf } from "../../schema/query/in-place.js";
import { requiredOf, schemasOfItem, schemasOfMember } from "../../schema/query/members.js";
import { constantsOf, DISJOINT_TYPES, statedTypes } from "../../schema/query/values.js";
import { constraintsOf } from "../../schema/same-schema.js";

/** How far members, items and branches are looked into. What tells kinds apart stands near the top. */
const MAX_DEPTH = 3;

const BOUNDS: Partial<Record<JsonType, [lower: string, upper: string]>> = {
  string: ["minLength", "maxLength"],
  number: ["minimum", "maximum"],
  integer: ["minimum", "maximum"],
  array: ["minItems", "maxItems"],
  object: ["minProperties", "maxProperties"],
};

const numbersOf = (facets: Conjuncts, keyword: string): number[] =>
  facets.flatMap((facet) => (isNumber(facet.data(keyword)) ? Number(facet.data(keyword)) : []));

/** The schemas under `not` that use these keywords and no other. */
const bansBy = (facets: Conjuncts, ...keywords: string[]): SchemaNode[] =>
  childrenOf(facets, "not")
    .map(({ core }) => core)
    .filter((ban) => ban.always !== false && constraintsOf(ban).every((name) => keywords.includes(name)));

function isBanned(facets: Conjuncts, value: Json): boolean {
  return bansBy(facets, "type", "const", "enum").some(
    (ban) =>
      hasType(value, statedTypes([ban]) ?? DISJOINT_TYPES) &&
      (constantsOf([ban])?.some((it) => jsonEqual(it, value)) ?? true),
  );
}

function mayHoldMembers(facets: Conjuncts, depth: number): boolean {
  const required = requiredOf(facets);
  if (bansBy(facets, "required").some((ban) => requiredOf([ban]).every((it) => required.includes(it)))) return false;
  return required.every((name) => mayFit(facetsOf(schemasOfMember(facets, name)), depth + 1));
}

/** False where no value of this type fits all of these schemas of a merged graph, whatever their unions say. */
export function mayBe(type: JsonType, facets: Conjuncts, depth = 0): boolean {
  if (constantsOf(facets)?.every((value) => !hasType(value, [type]) || isBanned(facets, value))) return false;
  const [lower = [], upper = []] = BOUNDS[type]?.map((keyword) => numbersOf(facets, keyword)) ?? [];
  if (Math.max(...lower) > Math.min(...upper)) return false;
  if (type === "object") return mayHoldMembers(facets, depth);
  return type !== "array" || Math.max(...lower) < 1 || mayFit(facetsOf(schemasOfItem(facets, 0)), depth + 1);
}

function mayFit(facets: Conjuncts, depth: number, unions: readonly Union[] = unionsOf(facets)): boolean {
  if (depth > MAX_DEPTH) return true;
  if (!(statedTypes(facets)?.some((type) => mayBe(type, facets, depth)) ?? true)) return false;
  const mayTake = (branch: SchemaNode): boolean => {
    const own = facetsOf([branch]);
    return mayFit([...facets, ...own], depth + 1, unionsOf(own));
  };
  return unions.every(({ branches }) => branches.some(mayTake));
}
