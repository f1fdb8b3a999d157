interface Decimal {
  negative: boolean;
  /** Without leading or trailing zeros; empty for zero. */
  digits: string;
  /** The value is 0.digits times ten to this power. */
  magnitude: number;
}

let anyMade = false;

/** Whether this process has met such a number at all. */
export const anyExactNumber = (): boolean => anyMade;

/** A number that a double would round, kept with every digit that its author wrote. */
export class ExactNumber {
  /** @param text the number in JSON's notation */
  constructor(readonly text: string) {
    anyMade = true;
  }

  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }

  /** `JSON.stringify` can only keep the digits where the runtime has `JSON.rawJSON`. */
  toJSON(): unknown {
    return (JSON as { rawJSON?: (text: string) => unknown }).rawJSON?.(this.text) ?? this.valueOf();
  }
}

export type JsonNumber = number | ExactNumber;

export function isNumber(value: unknown): value is JsonNumber {
  return typeof value === "number" || value instanceof ExactNumber;
}

function toDecimal(text: string): Decimal {
  const [, sign, whole = "", fraction = "", exponent = "0"] =
    /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  const significant = (whole + fraction).replace(/^0+/, "");
  let end = significant.length;
  while (significant[end - 1] === "0") end--;
  if (end === 0) return { negative: false, digits: "", magnitude: Number.NEGATIVE_INFINITY };
  const magnitude = significant.length - fraction.length + Number(exponent);
  return { negative: sign === "-", digits: significant.slice(0, end), magnitude };
}

function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  if (a.magnitude === b.magnitude && a.digits === b.digits) return 0;
  const smaller = a.magnitude === b.magnitude ? a.digits < b.digits : a.magnitude < b.magnitude;
  return smaller !== a.negative ? -1 : 1;
}

/** Digits and a power of ten. Equal for equal numbers, however they are written. */
export function numberKey(value: JsonNumber): string {
  const { negative, digits, magnitude } = toDecimal(String(value));
  return digits === "" ? "0e0" : `${negative ? "-" : ""}${digits}e${magnitude - digits.length}`;
}

export function compareNumbers(a: JsonNumber, b: JsonNumber): number {
  if (typeof a === "number" && typeof b === "number") return Math.sign(a - b);
  return compareDecimals(toDecimal(String(a)), toDecimal(String(b)));
}

export function isInteger(value: JsonNumber): boolean {
  if (typeof value === "number") return Number.isInteger(value);
  const { digits, magnitude } = toDecimal(value.text);
  return digits.length <= magnitude;
}

/** Reads decimal notation: a plain number wherever printing that number gives the same value back. */
export function parseNumber(text: string): JsonNumber {
  const rounded = Number(text);
  if (text.length < 16 && !/e/i.test(text)) return rounded;
  // Readers with big integers tell 1e+23 from the same number written out.
  const turnsToExponent = /^[-+]?\d+$/.test(text) && Math.abs(rounded) >= 1e21;
  const survives = Number.isFinite(rounded) && compareDecimals(toDecimal(text), toDecimal(String(rounded))) === 0;
  if (survives && !turnsToExponent) return rounded;
  // YAML allows "+1", "007", ".5" and "5.", and JSON does not.
  const json = text
    .replace(/^\+/, "")
    .replace(/^(-?)0+(?=\d)/, "$1")
    .replace(/^(-?)\./, "$10.")
    .replace(/\.(?!\d)/, "");
  return new ExactNumber(json);
}
