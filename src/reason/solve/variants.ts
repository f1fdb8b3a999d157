import { isObject, type Json } from "../../json/value.js";
import { type Fits, keysIn, memberAt, withMember } from "../members.js";

/** A series is given up after so many misses in a row. */
const PATIENCE = 120;
const RUNS_OF_CHARACTERS = ["0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

/** Gives a different value for each serial number from 1 on. */
type Series = (serial: number) => Json;

/** Counts in the letters and digits of a text, as an odometer does. */
function counted(text: string, serial: number, from: "start" | "end"): string {
  const characters = [...text];
  let carry = serial;
  for (let step = 0; step < characters.length && carry > 0; step++) {
    const at = from === "start" ? step : characters.length - 1 - step;
    const run = RUNS_OF_CHARACTERS.find((it) => it.includes(characters[at] as string));
    if (!run) continue;
    carry += run.indexOf(characters[at] as string);
    characters[at] = run[carry % run.length] as string;
    carry = Math.floor(carry / run.length);
  }
  return characters.join("");
}

function* seriesFrom(seed: Json): Generator<Series> {
  if (typeof seed === "number") {
    for (const step of [1, -1, seed, 1e-3, -1e-3, 1e-6, -1e-6])
      yield (serial) => Number((seed + serial * step).toPrecision(15));
  } else if (typeof seed === "string") {
    yield (serial) => `${seed}${serial}`;
    for (const base of [seed, seed + seed.slice(-1).repeat(4)]) {
      yield (serial) => counted(base, serial, "end");
      yield (serial) => counted(base, serial, "start");
    }
  } else if (Array.isArray(seed) || isObject(seed)) {
    for (const key of keysIn(seed).slice(0, 20))
      for (const series of seriesFrom(memberAt(seed, key))) yield (serial) => withMember(seed, key, series(serial));
    const further = Array.isArray(seed) ? seed.length : "serial";
    yield (serial) => withMember(seed, further, serial);
    yield (serial) => withMember(seed, further, `text${serial}`);
  }
}

/** Values like this one that fit, far more cheaply than a search for each. `fits` has to refuse those already taken. */
export function* variantsOf(seed: Json, fits: Fits): Generator<Json> {
  for (const series of seriesFrom(seed)) {
    for (let serial = 1, misses = 0; misses < PATIENCE; serial++) {
      const value = series(serial);
      misses = fits(value) ? 0 : misses + 1;
      if (misses === 0) yield value;
    }
  }
}
