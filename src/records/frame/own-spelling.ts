// A record that is in its profile's spelling already loses nothing by staying as it is: not its order, its empty
// arrays, or the keys that mean nothing in RDF.
import { isObject, type Json } from "../../json/value.js";
import { addressesIn } from "../../rdf/jsonld/contexts.js";

import type { Target } from "./target.js";

/** Whether a value is JSON that only its profile's context gives a meaning. */
export function isPlainJson(value: Json): boolean {
  if (Array.isArray(value))
    return !value.some(
      (it) => isObject(it) && (!isPlainJson(it) || "@id" in it || Object.values(it).every(Array.isArray)),
    );
  return (
    !isObject(value) || !Object.keys(value).some((key) => key === "@context" || key === "@graph" || key.includes("://"))
  );
}

/** Plain JSON with the terms that it uses. A `@context` that the schema requires and the record lacks is a fault. */
export function withTerms(record: Json, { expected, vocabulary, form }: Target): Json {
  if (!isObject(record) || expected.requiresContext) return record;
  const terms = vocabulary.contextFor(record);
  const context = Object.keys(terms).length > 0 ? form.write(terms) : undefined;
  const whole = { "@context": context ?? null, ...record };
  return context !== undefined && (expected.accepts(whole) || !expected.accepts(record)) ? whole : record;
}

function keysIn(value: Json | undefined, found = new Set<string>()): Set<string> {
  if (Array.isArray(value)) for (const item of value) keysIn(item, found);
  else if (isObject(value)) for (const key in value) if (key !== "@context") keysIn(value[key], found.add(key));
  return found;
}

/** Whether a document is valid as it is, and has every key that framing gives it. */
export function staysAsItIs(written: Json, framed: Json, { expected }: Target): boolean {
  if (!isObject(written) || "@graph" in written || !expected.accepts(written)) return false;
  // One that names its context by an address cannot be read without a network.
  if (addressesIn(written["@context"] ?? null).length > 0 && expected.accepts(framed)) return false;
  const keys = keysIn(written);
  return [...keysIn(framed)].every((key) => keys.has(key) || key[0] === "@");
}
