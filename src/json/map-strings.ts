import { entriesOf, isObject, type Json, objectFrom } from "./value.js";

/** A copy with each string changed, but for those under one of the `kept` keys. */
export function mapStrings(value: Json, change: (text: string) => string, kept: readonly string[] = []): Json {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, kept));
  if (!isObject(value)) return value;
  return objectFrom(
    entriesOf(value).map(([key, item]) => [key, kept.includes(key) ? item : mapStrings(item, change, kept)]),
  );
}
