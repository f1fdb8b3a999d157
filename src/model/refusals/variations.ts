import { isNumber } from "../../json/exact-number.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import type { Formula } from "../../reason/logic/formula.js";
import { keysIn, memberAt, withMember } from "../../reason/members.js";

/** A copy of a record with the value under some keys replaced. */
export function replacedAt(whole: Json, [key, ...rest]: string[], value: Json): Json {
  if (key === undefined) return value;
  return withMember(whole, Array.isArray(whole) ? Number(key) : key, replacedAt(memberAt(whole, key), rest, value));
}

/** The keys of an object that a formula speaks of. */
function keysAskedBy({ claim }: Formula): string[] {
  return claim.is === "member" ? [claim.key] : "parts" in claim ? claim.parts.flatMap(keysAskedBy) : [];
}

/** A real value, changed as little as may be towards a made-up one of which the formula holds. */
export function* grafts(real: Json, madeUp: Json, formula: Formula): Generator<Json> {
  if (isObject(real) && isObject(madeUp)) {
    const take = (whole: Json, key: string): Json => withMember(whole, key, member(madeUp, key));
    const asked = [...new Set(keysAskedBy(formula))];
    if (asked.length > 1) for (const key of asked) yield take(real, key);
    const changed = asked.reduce(take, real);
    yield changed;
    yield keysOf(madeUp)
      .filter((key) => member(changed, key) === undefined)
      .reduce(take, changed);
  }
  yield madeUp;
}

/** Copies of a value with one member left out, doubled or changed, the outermost first. */
export function* variations(start: Json): Generator<Json> {
  const waiting: [Json, string[]][] = [[start, []]];
  for (const [value, keys] of waiting) {
    const others: Json[] = typeof value === "string" ? ["", "other"] : isNumber(value) ? [0, -1, 0.5, 1e6] : [];
    if (typeof value === "boolean") others.push(!value);
    if (Array.isArray(value)) others.push([], [...value, "other"]);
    for (const key of keysIn(value).filter((it) => it !== "@context")) {
      others.push(withMember(value, key, undefined));
      waiting.push([memberAt(value, key), [...keys, String(key)]]);
    }
    for (const other of others) yield replacedAt(start, keys, other);
  }
}

/** Leaves out every member that can go while the whole still passes a test. */
export async function shrunk(value: Json, passes: (value: Json) => Promise<boolean>): Promise<Json> {
  let least = value;
  for (const key of keysIn(value).reverse()) {
    const without = withMember(least, key, undefined);
    if (await passes(without)) least = without;
  }
  for (const key of keysIn(least).reverse()) {
    const whole = least;
    least = withMember(whole, key, await shrunk(memberAt(whole, key), (it) => passes(withMember(whole, key, it))));
  }
  return least;
}
