// Breaks valid records with the slips that --fix mends. It knows nothing of the schema but its verdicts.
import { Random } from "../../src/reason/random.js";

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const hasOnly = (value, key) => isObject(value) && Object.keys(value).join() === key;
const MAX_TRIES = 5;
const REMOVED = Symbol();

/** Each gives the broken value, or undefined where it does not apply. */
const SLIPS = {
  unwrap: (value) => (Array.isArray(value) && value.length === 1 ? value[0] : undefined),
  wrap: (value) => (Array.isArray(value) || value === null ? undefined : [value]),
  "reference to text": (value) => (hasOnly(value, "@id") ? value["@id"] : undefined),
  "text to reference": (value, path) =>
    typeof value === "string" && !path.includes("@context") && path.at(-1) !== "@id" ? { "@id": value } : undefined,
  "list to array": (value) => (hasOnly(value, "@list") ? value["@list"] : undefined),
  "array to list": (value, path) => (Array.isArray(value) && path.at(-1) !== "@list" ? { "@list": value } : undefined),
  "number to text": (value) => (typeof value === "number" ? String(value) : undefined),
  "text to number": (value) =>
    typeof value === "string" && /^\d/.test(value) && String(Number(value)) === value ? Number(value) : undefined,
  "letter case": (value, path, constants) =>
    constants.has(value) && !path.includes("@context") ? value.toUpperCase() : undefined,
  "missing prefix": (_, path) => (path.length === 2 && path[0] === "@context" ? REMOVED : undefined),
  // Only where no other class would do.
  "missing class": (value, path, constants, acceptsInstead) => {
    const [own, second] = [value].flat();
    if (path.at(-1) !== "@type" || second !== undefined) return undefined;
    const others = [...constants, "other"].filter((it) => it !== own);
    return others.some((it) => acceptsInstead([it]) || acceptsInstead(it)) ? undefined : REMOVED;
  },
};

function* placesIn(value, path = []) {
  if (path.length > 0) yield [value, path];
  if (typeof value !== "object" || value === null) return;
  for (const [key, item] of Object.entries(value)) yield* placesIn(item, [...path, key]);
}

function changed(record, path, value) {
  const [key, ...rest] = path;
  const copy = Array.isArray(record) ? [...record] : { ...record };
  if (rest.length === 0 && value === REMOVED) delete copy[key];
  else copy[key] = rest.length > 0 ? changed(record[key], rest, value) : value;
  return copy;
}

/**
 * A record with up to `amount` slips in separate places, each of which makes it invalid alone. The kinds take turns.
 * @param constants the texts that the schema names
 */
export function withSlips(record, accepts, constants, seed, amount = 4) {
  const random = new Random(seed);
  const places = [...random.shuffled(placesIn(record))];
  const slips = [];
  const isTaken = (path) => slips.some((it) => it.path.every((key, at) => at >= path.length || key === path[at]));
  let broken = record;
  for (const kind of random.shuffled(Object.keys(SLIPS))) {
    let found = null;
    let tries = 0;
    for (const [value, path] of places.filter(([, path]) => !isTaken(path))) {
      const acceptsInstead = (other) => accepts(changed(record, path, other));
      const slip = SLIPS[kind](value, path, constants, acceptsInstead);
      if (slip === undefined && (kind !== "missing class" || path.at(-1) !== "@type")) continue;
      if (slip !== undefined && !acceptsInstead(slip)) found = { kind, path, slip };
      if (found || ++tries > MAX_TRIES) break;
    }
    if (!found) continue;
    broken = changed(broken, found.path, found.slip);
    if (slips.push(found) === amount) break;
  }
  return { broken, slips };
}
