/** The functions that a validator calls, as source text, so that it imports nothing. Each is added only if it is used. */
export const RUNTIME = {
  jsonEqual: `function jsonEqual(a, b) {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const keys = Object.keys(a);
  if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && jsonEqual(a[key], b[key]));
}`,
  countCharacters: `function countCharacters(text) {
  let count = 0;
  for (const _ of text) count++;
  return count;
}`,
  // In decimal, since 0.07 / 0.01 is not 7 in binary.
  isMultiple: `function isMultiple(value, step) {
  if (!Number.isFinite(value)) return false;
  const [a, b] = [value, step].map((number) => {
    const [digits, exponent] = number.toExponential().split("e");
    const [whole, fraction = ""] = digits.split(".");
    return { digits: BigInt(whole + fraction), exponent: exponent - fraction.length };
  });
  const scaled = ({ digits, exponent }) => digits * 10n ** BigInt(exponent - Math.min(a.exponent, b.exponent));
  return scaled(a) % scaled(b) === 0n;
}`,
} as const;

/** What stands in Ajv's code for a function of its own run-time library. */
export const AJV_IMPORTS: Record<string, keyof typeof RUNTIME> = {
  'require("ajv/dist/runtime/equal").default': "jsonEqual",
  'require("ajv/dist/runtime/ucs2length").default': "countCharacters",
};
