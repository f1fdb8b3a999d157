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

/** Leaves out every member that can go while the whole still fits. */
export function shrink(value: Json, fits: Fits): Json {
  let least = value;
  for (const key of keysIn(value).reverse()) {
    const without = withMember(least, key, undefined);
    if (fits(without)) least = without;
  }
  for (const key of keysIn(least)) {
    const whole = least;
    const inner = shrink(memberAt(whole, key), (it) => fits(withMember(whole, key, it)));
    if (inner !== memberAt(whole, key)) least = withMember(whole, key, inner);
  }
  return least;
}
