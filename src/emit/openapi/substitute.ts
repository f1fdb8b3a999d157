import { entriesOf, isObject, type Json, objectFrom } from "../../json/value.js";

/** A copy in which each of these very objects is replaced, also within a replacement. */
export function substitute(json: Json, replacements: ReadonlyMap<Json, Json>): Json {
  if (replacements.size === 0) return json;
  const value = replacements.get(json) ?? json;
  if (Array.isArray(value)) return value.map((item) => substitute(item, replacements));
  if (!isObject(value)) return value;
  return objectFrom(entriesOf(value).map(([key, item]) => [key, substitute(item, replacements)]));
}
