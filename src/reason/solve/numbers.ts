import { type JsonNumber, parseNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { type Formula, scalarKey } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { type Answer, claimsOf, found, NONE, stuck } from "./theory.js";

const MAX_PLACES = 1000;
const MAX_TRIES = 400;

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
const floorDivide = (a: bigint, b: bigint): bigint => (a - (((a % b) + b) % b)) / b;
const decimalOf = (value: JsonNumber): string[] => scalarKey(value).split("e");

/** Whole numbers from `low` to `high`, those nearest to 1 first. */
function* outward(low: bigint | undefined, high: bigint | undefined): Generator<bigint> {
  const start = low !== undefined && low > 1n ? low : high !== undefined && high < 1n ? high : 1n;
  for (let distance = 0n; ; distance++) {
    const both = distance === 0n ? [start] : [start + distance, start - distance];
    const inside = both.filter((it) => it >= (low ?? it) && it <= (high ?? it));
    if (inside.length === 0) return;
    yield* inside;
  }
}

/** Validators that divide doubles take 0.3 for no multiple of 0.1, so a number on which all agree is preferred. */
function isBeyondDispute(value: JsonNumber, literals: readonly Formula[]): boolean {
  const agrees = (literal: Formula): boolean =>
    literal.claim.is !== "multiple" ||
    Number.isInteger(+value / +literal.claim.of) === (holds(literal, value) === literal.affirms);
  return typeof value === "number" && literals.every(agrees);
}

/** Works in whole numbers of a unit that is smaller than any digit in the literals. */
export function findNumber(fits: (value: Json) => boolean, literals: readonly Formula[]): Answer {
  const written = literals.flatMap(({ claim }) =>
    claim.is === "above" ? claim.bound : claim.is === "multiple" ? claim.of : [],
  );
  const powers = written.map((it) => Number(decimalOf(it)[1]));
  if (powers.some((power) => Math.abs(power) > MAX_PLACES)) return stuck("a number has too many digits");
  const places = 3 - Math.min(0, ...powers);
  const toUnits = (value: JsonNumber): bigint => {
    const [digits = "", power] = decimalOf(value);
    return BigInt(digits) * 10n ** BigInt(Number(power) + places);
  };
  const fromUnits = (units: bigint): JsonNumber => {
    const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
    const text = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/(?:\.|(?<=[1-9]))0*$/, "");
    return parseNumber(units < 0n ? `-${text}` : text);
  };
  const lows = claimsOf(literals, "above", true).map((it) => toUnits(it.bound) + (it.orEqual ? 0n : 1n));
  const highs = claimsOf(literals, "above", false).map((it) => toUnits(it.bound) - (it.orEqual ? 1n : 0n));
  const low = lows.reduce<bigint | undefined>((a, b) => (a !== undefined && a > b ? a : b), undefined);
  const high = highs.reduce<bigint | undefined>((a, b) => (a !== undefined && a < b ? a : b), undefined);
  if (low !== undefined && high !== undefined && low > high) return NONE;

  const divisors = claimsOf(literals, "multiple", true).map(({ of }) => toUnits(of));
  const common = divisors.reduce((a, b) => (a * b) / gcd(a, b), 1n);
  const isBarred = (step: bigint): boolean =>
    claimsOf(literals, "multiple", false).some(({ of }) => step % toUnits(of) === 0n);
  if (isBarred(common)) return NONE;
  const whole = toUnits(1);
  const finer = Array.from({ length: places }, (_, index) => whole / 10n ** BigInt(index + 1));
  // Past the digits of a double, the neighbours of a bound are lost on most validators. These lie further off.
  const doubles = written.flatMap((it) => [1, 2, 0.5].map((factor) => +it * factor)).filter(Number.isFinite);
  let disputed: JsonNumber | undefined;
  let longTries = MAX_TRIES;
  let hasSeenAll = false;
  for (const step of (divisors.length > 0 ? [common] : [whole, whole / 2n, ...finer]).filter((it) => !isBarred(it))) {
    let tries = MAX_TRIES + claimsOf(literals, "among", false).reduce((sum, { values }) => sum + values.size, 0);
    const range = outward(
      low === undefined ? low : -floorDivide(-low, step),
      high === undefined ? high : floorDivide(high, step),
    );
    for (const times of range) {
      const value = fromUnits(times * step);
      if (fits(value)) {
        if (isBeyondDispute(value, literals)) return found(value);
        disputed ??= value;
        // Finer steps only add digits.
        if (typeof value !== "number" && (divisors.length === 0 || --longTries === 0))
          return found(doubles.find((it) => fits(it) && isBeyondDispute(it, literals)) ?? disputed);
      }
      if (--tries === 0) break;
    }
    hasSeenAll = tries > 0 && (divisors.length > 0 || (low !== undefined && low === high));
  }
  if (disputed !== undefined) return found(disputed);
  return hasSeenAll ? NONE : stuck("no number that was tried fits");
}
