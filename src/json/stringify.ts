import { ExactNumber } from "./exact-number.js";
import { anyLossyValue, entriesOf, hasWrittenOrder, type Json } from "./value.js";

export interface JsonExtent {
  /** UTF-8 bytes of the value, printed at the left margin. */
  bytes: number;
  lineBreaks: number;
}

export const INDENT = "  ";
const encoder = new TextEncoder();
const PRINTS_AS_IS = /^[ !#-[\]-~]*$/;

function stringBytes(text: string): number {
  return PRINTS_AS_IS.test(text) ? text.length + 2 : encoder.encode(JSON.stringify(text)).length;
}

const known = new WeakMap<object, JsonExtent>();

/** The size of `stringifyJson(value)` without its last line break. Each object is measured once, so it must not change. */
export function measureJson(value: Json): JsonExtent {
  if (typeof value !== "object" || value === null || value instanceof ExactNumber) {
    const bytes = typeof value === "string" ? stringBytes(value) : String(value).length;
    return { bytes, lineBreaks: 0 };
  }
  let extent = known.get(value);
  if (extent) return extent;
  const isList = Array.isArray(value);
  extent = { bytes: 2, lineBreaks: 0 };
  for (const key of Object.keys(value)) {
    const inner = measureJson((value as Record<string, Json>)[key] as Json);
    // Each member adds its line break and a comma, or for the last one the break before the bracket.
    extent.bytes += (isList ? 0 : stringBytes(key) + 2) + inner.bytes + INDENT.length * (inner.lineBreaks + 1) + 2;
    extent.lineBreaks += inner.lineBreaks + 1;
  }
  if (extent.lineBreaks > 0) extent.lineBreaks++;
  known.set(value, extent);
  return extent;
}

function isPlain(value: Json, seen: Set<object>): boolean {
  if (typeof value !== "object" || value === null || seen.has(value)) return true;
  if (value instanceof ExactNumber || (!Array.isArray(value) && hasWrittenOrder(value))) return false;
  seen.add(value);
  for (const key in value) {
    const item = (value as Record<string, Json>)[key] as Json;
    if (typeof item === "object" && !isPlain(item, seen)) return false;
  }
  return true;
}

function print(value: Json, margin: string, indent = INDENT): string {
  if (value instanceof ExactNumber) return value.text;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = margin + indent;
  const lines = Array.isArray(value)
    ? value.map((item) => print(item ?? null, inner, indent))
    : entriesOf(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${JSON.stringify(key)}: ${print(item, inner, indent)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return lines.length === 0 ? `${open}${close}` : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${margin}${close}`;
}

/** The text of a generated JSON file: LF, a last line break, every digit and the written key order. */
export function stringifyJson(value: Json, indent = INDENT): string {
  const isOrdinary = !anyLossyValue() || isPlain(value, new Set());
  return `${isOrdinary ? JSON.stringify(value, null, indent) : print(value, "", indent)}\n`;
}

/** A value on one short line, for a message. */
export function previewJson(value: Json, maxLength = 80): string {
  const text = print(value, "").replace(/,\n */g, ", ").replace(/\n */g, "");
  return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
}
