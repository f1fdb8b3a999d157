import { anyExactNumber, compareNumbers, ExactNumber, isInteger, isNumber } from "./exact-number.js";

export type Json = null | boolean | number | ExactNumber | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

// JavaScript lists keys such as "404" first, whatever order they were written in.
const writtenOrder = new WeakMap<JsonObject, string[]>();
let anyOrdered = false;

export function isIndexLike(key: string): boolean {
  const first = key.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(0|[1-9]\d*)$/.test(key);
}

/** Builds an object that keeps its keys' order (see `keysOf`) and takes `__proto__` as an ordinary key. */
export function objectFrom(entries: Iterable<readonly [string, Json]>): JsonObject {
  const object: JsonObject = {};
  let order: string[] | undefined;
  for (const [key, value] of entries) {
    if (!order && isIndexLike(key)) order = Object.keys(object);
    if (order && !Object.hasOwn(object, key)) order.push(key);
    if (key !== "__proto__") object[key] = value;
    else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  }
  if (!order) return object;
  writtenOrder.set(object, order);
  anyOrdered = true;
  return object;
}

/** Whether this process has made any value that the runtime's own JSON printer would get wrong. */
export function anyLossyValue(): boolean {
  return anyOrdered || anyExactNumber();
}

export function hasWrittenOrder(object: JsonObject): boolean {
  return writtenOrder.has(object);
}

/** The keys in the order in which they were written. */
export function keysOf(object: JsonObject): string[] {
  const keys = Object.keys(object);
  const order = writtenOrder.get(object);
  return order ? [...new Set([...order.filter((key) => Object.hasOwn(object, key)), ...keys])] : keys;
}

export function entriesOf(object: JsonObject): [string, Json][] {
  if (!hasWrittenOrder(object)) return Object.entries(object);
  return keysOf(object).map((key) => [key, object[key] as Json]);
}

/** A member that the value really has, never one of `Object.prototype`. */
export function member(value: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(value)) return isIndexLike(key) ? value[Number(key)] : undefined;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

export function jsonEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (isNumber(a)) return isNumber(b) && compareNumbers(a, b) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => jsonEqual(item, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => jsonEqual(a[key], member(b, key)));
}

export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

export function typeOf(value: Json): JsonType {
  if (value === null) return "null";
  if (isNumber(value)) return isInteger(value) ? "integer" : "number";
  return Array.isArray(value) ? "array" : (typeof value as JsonType);
}

/** Whether a value has one of these JSON Schema types. An integer is a number too. */
export function hasType(value: Json, types: readonly string[]): boolean {
  const type = typeOf(value);
  return types.includes(type) || (type === "integer" && types.includes("number"));
}

/** A deep copy in which no object stands twice. */
export function copyJson(value: Json, mapNumber: (exact: ExactNumber) => Json = (exact) => exact): Json {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof ExactNumber) return mapNumber(value);
  if (Array.isArray(value)) return value.map((item) => copyJson(item, mapNumber));
  return objectFrom(entriesOf(value).map(([key, item]) => [key, copyJson(item, mapNumber)]));
}

/** A deep copy with exact numbers rounded to doubles, for libraries that know only those. */
export function toPlainJson(value: Json): Json {
  return copyJson(value, Number);
}

/** The strings of a value that is one string or a list. */
export function stringsOf(value: Json | undefined): string[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");
}
