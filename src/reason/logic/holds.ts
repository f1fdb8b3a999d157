import { ASSERTIONS, findDuplicates, lengthOf } from "../../instance/assertions.js";
import { compareNumbers, type JsonNumber } from "../../json/exact-number.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import { type Claim, type Formula, kindOf, scalarKey } from "./formula.js";

// Values are never changed in place, and a search tries many that share most of their parts.
const known = new WeakMap<object, Map<Claim, boolean>>();

function sizeOf(value: Json): number {
  if (Array.isArray(value)) return value.length;
  return typeof value === "string" ? lengthOf(value) : Object.keys(value as object).length;
}

function hasItems(items: Json[], { from, least, value }: Extract<Claim, { is: "someItems" }>): boolean {
  let count = 0;
  for (let index = from, fits = false; index < items.length && count < least; index++) {
    // A long list that the search has made repeats one value.
    if (index === from || items[index] !== items[index - 1]) fits = holds(value, items[index] as Json);
    if (fits) count++;
  }
  return count >= least;
}

function isTrue(claim: Claim, value: Json, seen: Map<Claim, boolean>): boolean {
  if ("kind" in claim && claim.kind !== kindOf(value)) return false;
  switch (claim.is) {
    case "all":
      return claim.parts.every((part) => holds(part, value, seen));
    case "one":
      return claim.parts.filter((part) => holds(part, value, seen)).length === 1;
    case "named":
      return holds(claim.body(), value, seen);
    case "opaque":
      return claim.test(value);
    case "kind":
      return true;
    case "among":
      return claim.values.has(scalarKey(value));
    case "size":
      return sizeOf(value) >= claim.least;
    case "above":
      return compareNumbers(value as JsonNumber, claim.bound) >= (claim.orEqual ? 0 : 1);
    case "multiple":
      return ASSERTIONS.get("multipleOf")?.(value, claim.of) === true;
    case "pattern":
      return claim.test(value as string);
    case "member":
    case "item": {
      const inner = claim.is === "item" ? (value as Json[])[claim.index] : member(value, claim.key);
      return inner !== undefined && holds(claim.value, inner);
    }
    case "someMember":
      return Object.entries(value as JsonObject).some(([key, it]) => holds(claim.name, key) && holds(claim.value, it));
    case "someItems":
      return hasItems(value as Json[], claim);
    case "duplicates":
      return findDuplicates(value as Json[]) !== undefined;
  }
}

function memoryOf(value: Json): Map<Claim, boolean> {
  if (typeof value !== "object" || value === null) return new Map();
  let memory = known.get(value);
  if (!memory) {
    memory = new Map();
    known.set(value, memory);
  }
  return memory;
}

export function holds({ claim, affirms }: Formula, value: Json, seen = memoryOf(value)): boolean {
  if (claim.is !== "all" && claim.is !== "one") return isTrue(claim, value, seen) === affirms;
  let truth = seen.get(claim);
  if (truth === undefined) {
    truth = isTrue(claim, value, seen);
    seen.set(claim, truth);
  }
  return truth === affirms;
}
