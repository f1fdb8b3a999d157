import { compareNumbers, type JsonNumber } from "../json/exact-number.js";
import { entriesOf, type Json, type JsonObject, jsonEqual, member, objectFrom, stringsOf } from "../json/value.js";

/** The one value that means both, or undefined where there is none. Both values are well-formed. */
export type Combine = (earlier: Json, later: Json) => Json | undefined;

export const larger: Combine = (a, b) => (compareNumbers(a as JsonNumber, b as JsonNumber) >= 0 ? a : b);
export const smaller: Combine = (a, b) => (compareNumbers(a as JsonNumber, b as JsonNumber) <= 0 ? a : b);
export const either: Combine = (a, b) => a === true || b === true;

export const union: Combine = (a, b) => {
  const earlier = a as Json[];
  return [...earlier, ...(b as Json[]).filter((item) => !earlier.some((other) => jsonEqual(item, other)))];
};

export const intersection: Combine = (a, b) => {
  // Code lists run to thousands of strings.
  const later = new Set(b as Json[]);
  const isShared = (item: Json): boolean =>
    later.has(item) || (typeof item !== "string" && [...later].some((other) => jsonEqual(item, other)));
  const shared = (a as Json[]).filter(isShared);
  return shared.length > 0 ? shared : undefined;
};

/** The types that both lists allow. */
export function commonTypes(a: readonly string[], b: readonly string[]): string[] {
  const narrowed = a.map((type) => (type === "number" && !b.includes(type) ? "integer" : type));
  return [...new Set(narrowed)].filter((type) => b.includes(type) || (type === "integer" && b.includes("number")));
}

export const intersectTypes: Combine = (a, b) => {
  const shared = commonTypes(stringsOf(a), stringsOf(b));
  return shared.length > 1 ? shared : shared[0];
};

/** Whole numbers only: validators divide fractions in binary, each a little differently. */
export const leastCommonMultiple: Combine = (a, b) => {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) return undefined;
  const divisor = (x: number, y: number): number => (y === 0 ? x : divisor(y, x % y));
  const multiple = ((a as number) / divisor(a as number, b as number)) * (b as number);
  return Number.isSafeInteger(multiple) ? multiple : undefined;
};

export const unionByKey: Combine = (a, b) =>
  objectFrom([
    ...entriesOf(a as JsonObject),
    ...entriesOf(b as JsonObject).map(([key, names]) => [key, union(member(a, key) ?? [], names) as Json] as const),
  ]);

export const laterByKey: Combine = (a, b) => objectFrom([...entriesOf(a as JsonObject), ...entriesOf(b as JsonObject)]);
