import { joinPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { isObject, type Json, jsonEqual, keysOf, member } from "../../json/value.js";

/** A side is missing where it has nothing at the pointer. */
export interface Difference {
  pointer: string;
  source?: Json;
  generated?: Json;
}

/** The innermost places at which two values differ. The order of an object's keys does not count. */
export function* differences(
  source: Json | undefined,
  generated: Json | undefined,
  pointer = "",
): Iterable<Difference> {
  if (jsonEqual(source, generated)) return;
  let keys: string[];
  if (isObject(source) && isObject(generated)) keys = [...new Set([...keysOf(source), ...keysOf(generated)])];
  else if (Array.isArray(source) && Array.isArray(generated)) {
    keys = Object.keys(source.length > generated.length ? source : generated);
  } else return yield { pointer, source, generated };
  for (const key of keys) yield* differences(member(source, key), member(generated, key), joinPointer(pointer, key));
}

/** Two long strings are shown from a little before the place where they part. */
function previews(source: Json, generated: Json): string[] {
  if (typeof source !== "string" || typeof generated !== "string")
    return [source, generated].map((it) => previewJson(it, 60));
  let same = 0;
  while (same < source.length && source[same] === generated[same]) same++;
  return [source, generated].map((text) => previewJson(same > 40 ? `…${text.slice(same - 20)}` : text, 60));
}

export function describeDifference(
  { pointer, source, generated }: Difference,
  sourceName: string,
  generatedName: string,
): string {
  const place = pointer || "the root";
  if (source === undefined) return `${place}: only in ${generatedName}: ${previewJson(generated ?? null, 60)}`;
  if (generated === undefined) return `${place}: only in ${sourceName}: ${previewJson(source, 60)}`;
  const [first, second] = previews(source, generated);
  return `${place}: ${first} in ${sourceName}, ${second} in ${generatedName}`;
}
