import { toFormData, toRecord } from "../../form-data.js";
import { ExactNumber, parseNumber } from "../../json/exact-number.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, jsonEqual, member, objectFrom, toPlainJson } from "../../json/value.js";

/** A record as it was put into the form. */
export interface Loaded {
  fileName: string;
  text: string;
  /** With every digit of its numbers. */
  record: Json;
  /** What the form starts from. */
  data: Json;
}

/** Throws where the text is no JSON. */
export function load(fileName: string, text: string, schema: object): Loaded {
  const exactly = (_: string, value: Json, context?: { source?: string }): Json =>
    typeof value === "number" && context?.source ? parseNumber(context.source) : value;
  const record: Json = JSON.parse(text, exactly);
  return { fileName, text, record, data: toFormData(toPlainJson(record), schema) };
}

function exactNumbersIn(value: Json): ExactNumber[] {
  if (value instanceof ExactNumber) return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(exactNumbersIn) : [];
}

/** The form holds doubles. A number that was not edited gets its digits back, by its place or else by its value. */
function withExactNumbers(value: Json, before: Json | undefined, exact: ExactNumber[]): Json {
  if (typeof value === "number") {
    const candidates = before instanceof ExactNumber ? [before, ...exact] : before === value ? [] : exact;
    return candidates.find((it) => Number(it) === value) ?? value;
  }
  const inner = (item: Json, key: string): Json => withExactNumbers(item, member(before, key), exact);
  if (Array.isArray(value)) return value.map((item, index) => inner(item, String(index)));
  return isObject(value) ? objectFrom(entriesOf(value).map(([key, item]) => [key, inner(item, key)])) : value;
}

/** The text to download. A record that the form has not changed keeps its very bytes. */
export function textOf(data: Json, loaded: Loaded, schema: object): string {
  const [record, before] = [toRecord(data, schema), toPlainJson(loaded.record)];
  if (jsonEqual(data, before) || jsonEqual(record, before)) return loaded.text;
  return stringifyJson(withExactNumbers(record ?? null, loaded.record, exactNumbersIn(loaded.record)));
}
