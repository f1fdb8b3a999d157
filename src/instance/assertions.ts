import { compareNumbers, isNumber, type JsonNumber, numberKey } from "../json/exact-number.js";
import { hasType, isObject, type Json, jsonEqual, stringsOf } from "../json/value.js";

function scaled(value: JsonNumber): { digits: string; exponent: number } {
  const [, whole = "", fraction = "", power = "0"] = /^-?(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(String(value)) ?? [];
  return { digits: whole + fraction, exponent: Number(power) - fraction.length };
}

/** In decimal, as the numbers were written: 0.3 is a multiple of 0.1. */
function isMultiple(value: JsonNumber, divisor: JsonNumber): boolean {
  const [a, b] = [scaled(value), scaled(divisor)];
  const shift = a.exponent - b.exponent;
  // Further powers of ten change nothing, and 1e999999999 must not be spelt out.
  const up = 10n ** BigInt(Math.min(Math.max(shift, 0), 4 * b.digits.length));
  const down = 10n ** BigInt(Math.min(Math.max(-shift, 0), a.digits.length));
  return (BigInt(a.digits) * up) % (BigInt(b.digits) * down) === 0n;
}

export function lengthOf(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

/** Equal for equal values, and for no others. */
export function fingerprintOf(value: Json): string {
  if (typeof value === "number") return String(value);
  if (isNumber(value))
    return Number.isFinite(+value) && compareNumbers(value, +value) === 0 ? String(+value) : `#${numberKey(value)}`;
  if (Array.isArray(value)) return `[${value.map(fingerprintOf)}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, item]) => `${key.length}:${key}${fingerprintOf(item)}`);
  return `{${members.sort()}}`;
}

/** The indices of the first two equal items. */
export function findDuplicates(items: Json[]): [number, number] | undefined {
  const seen = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    const fingerprint = fingerprintOf(item);
    const duplicate = seen.get(fingerprint);
    if (duplicate !== undefined) return [duplicate, index];
    seen.set(fingerprint, index);
  }
  return undefined;
}

type Assertion = (value: Json, rule: Json) => boolean;

const bound =
  (holds: (order: number) => boolean): Assertion =>
  (value, rule) =>
    !isNumber(value) || holds(compareNumbers(value, rule as JsonNumber));

/** The keywords that validate a value by themselves, but `pattern`. Each is true for a type that it does not concern. */
export const ASSERTIONS: ReadonlyMap<string, Assertion> = new Map(
  Object.entries<Assertion>({
    type: (value, rule) => hasType(value, stringsOf(rule)),
    const: (value, rule) => jsonEqual(value, rule),
    enum: (value, rule) => (rule as Json[]).some((it) => jsonEqual(value, it)),
    minimum: bound((order) => order >= 0),
    exclusiveMinimum: bound((order) => order > 0),
    maximum: bound((order) => order <= 0),
    exclusiveMaximum: bound((order) => order < 0),
    multipleOf: (value, rule) => !isNumber(value) || isMultiple(value, rule as JsonNumber),
    minLength: (value, rule) => typeof value !== "string" || lengthOf(value) >= Number(rule),
    maxLength: (value, rule) => typeof value !== "string" || lengthOf(value) <= Number(rule),
    minItems: (value, rule) => !Array.isArray(value) || value.length >= Number(rule),
    maxItems: (value, rule) => !Array.isArray(value) || value.length <= Number(rule),
    uniqueItems: (value, rule) => !Array.isArray(value) || rule !== true || !findDuplicates(value),
    minProperties: (value, rule) => !isObject(value) || Object.keys(value).length >= Number(rule),
    maxProperties: (value, rule) => !isObject(value) || Object.keys(value).length <= Number(rule),
  }),
);
