import { cached } from "../cache.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../json/value.js";

export type Key = string | number;
export type Fits = (value: Json) => boolean;

export function keysIn(value: Json): Key[] {
  return Array.isArray(value) ? [...value.keys()] : isObject(value) ? entriesOf(value).map(([key]) => key) : [];
}

export function memberAt(value: Json, key: Key): Json {
  return member(value, String(key)) as Json;
}

/** A copy with one member set or, for undefined, left out. */
export function withMember(value: Json, key: Key, inner: Json | undefined): Json {
  if (Array.isArray(value)) return value.toSpliced(key as number, 1, ...(inner === undefined ? [] : [inner]));
  const entries = entriesOf(value as JsonObject);
  return objectFrom(
    inner === undefined ? entries.filter(([name]) => name !== key) : [...entries, [key as string, inner]],
  );
}

const weights = new WeakMap<object, number>();

/** About how many values it holds, with a long string as several. A part that stands in many places is read once. */
export function weightOf(value: Json): number {
  if (typeof value === "string") return 1 + (value.length >> 4);
  if (!Array.isArray(value) && !isObject(value)) return 1;
  const members = Array.isArray(value) ? value : Object.values(value);
  return cached(weights, value, () => members.reduce<number>((sum, it) => sum + weightOf(it), 1));
}

/** With more members than this, they are left out in runs and not one by one. */
const MANY_MEMBERS = 100;

/** Delta debugging, cut short: leaves out ever shorter runs of members, at either end. */
function shorten(value: Json, fits: Fits): Json {
  let members: unknown[] = isObject(value) ? entriesOf(value) : (value as Json[]);
  const wholeOf = (some: unknown[]): Json =>
    isObject(value) ? objectFrom(some as [string, Json][]) : (some as Json[]);
  // Mostly it is long because it has to be.
  if (!fits(wholeOf(members.slice(1))) && !fits(wholeOf(members.slice(0, -1)))) return value;
  for (let run = members.length >> 1; run > 0 && members.length > MANY_MEMBERS; ) {
    const shorter = [members.slice(0, -run), members.slice(run)].find((some) => fits(wholeOf(some)));
    members = shorter ?? members;
    run = shorter ? Math.min(run, members.length >> 1) : run >> 1;
  }
  return wholeOf(members);
}

/** Leaves out the members that can go while the whole still fits. */
export function shrink(value: Json, fits: Fits): Json {
  let least = keysIn(value).length > MANY_MEMBERS ? shorten(value, fits) : value;
  const isLong = keysIn(least).length > MANY_MEMBERS;
  for (const key of isLong ? [] : keysIn(least).reverse()) {
    const without = withMember(least, key, undefined);
    if (fits(without)) least = without;
  }
  // The search puts one value in many places. What could not be made smaller in one is not tried in the others.
  const stubborn = new Set<Json>();
  for (const key of keysIn(least).slice(0, isLong ? 10 : MANY_MEMBERS)) {
    const [whole, before] = [least, memberAt(least, key)];
    if (stubborn.has(before)) continue;
    const inner = shrink(before, (it) => fits(withMember(whole, key, it)));
    if (inner !== before) least = withMember(whole, key, inner);
    else if (Array.isArray(whole)) stubborn.add(before);
  }
  return least;
}
