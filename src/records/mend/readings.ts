// The choice between several ways to mend one value.
import type { Revision } from "../../json/revision.js";
import { entriesOf, isObject, type Json, jsonEqual, objectFrom } from "../../json/value.js";
import type { Repair } from "./repair.js";

/** How plainly a value is an attempt at a schema, going by the value itself and its own members. */
export interface Evidence {
  /** It is of another type, or is another constant. */
  clashes: boolean;
  /** One of its members is not allowed, or names another kind. */
  contradicts: boolean;
  /** How many of its members hold a constant that the schema asks for. */
  confirmed: number;
  /** How many of its keys the schema has a name for. */
  known: number;
  /** How many required members are still missing. */
  missing: number;
  /** How many members are still invalid. */
  invalid: number;
  /** The constants that were added to it, each with its key. */
  added: string[];
}

/** One way to mend a value. */
export interface Reading extends Evidence {
  revision: Revision;
  repairs: Repair[];
  isValid: boolean;
}

export const NO_EVIDENCE: Evidence = {
  clashes: false,
  contradicts: false,
  confirmed: 0,
  known: 0,
  missing: 0,
  invalid: 0,
  added: [],
};

/** In JSON-LD, a value and an array of just that value say the same. */
function withoutWrapping(value: Json): Json {
  if (Array.isArray(value)) return value.length === 1 ? withoutWrapping(value[0] as Json) : value.map(withoutWrapping);
  return isObject(value) ? objectFrom(entriesOf(value).map(([key, it]) => [key, withoutWrapping(it)])) : value;
}

/** Whether a reading adds a constant, such as a class, that another reading as good does without. */
function isGuess(reading: Reading, rivals: Reading[]): boolean {
  return rivals.some((rival) => {
    if (reading.added.every((it) => rival.added.includes(it))) return false;
    if (rival.confirmed !== reading.confirmed) return rival.confirmed > reading.confirmed;
    return !rival.contradicts && (!reading.isValid || rival.missing <= reading.missing || rival.known >= reading.known);
  });
}

export const constantsAdded = (repairs: Repair[]): number => repairs.filter(({ kind }) => kind === "constant").length;

/** The lower, the better. An earlier number outweighs all later ones. */
function rankOf({ isValid, repairs, contradicts, confirmed, known, missing, invalid }: Reading): number[] {
  const effort = [constantsAdded(repairs), repairs.length] as const;
  if (isValid) return [0, effort[0], -confirmed, effort[1]];
  return [1, Number(contradicts), -confirmed, -known, missing, invalid, ...effort];
}

function compare(a: number[], b: number[]): number {
  const index = a.findIndex((score, position) => score !== b[position]);
  return index < 0 ? 0 : (a[index] as number) - (b[index] as number);
}

/** The reading that the author meant. Undefined where none fits, or the best ones mean different things. */
export function meantReading<R extends Reading>(readings: R[]): R | undefined {
  const possible = readings.filter(({ clashes }) => !clashes);
  const guesses = possible.filter((it) => isGuess(it, possible));
  const ranked = possible
    // What is left may be a branch that the value only fits less badly than those between which we cannot choose.
    .filter((it) => !guesses.includes(it) && (it.isValid || !it.contradicts || guesses.length === 0))
    .map((reading) => ({ reading, rank: rankOf(reading) }))
    .sort((a, b) => compare(a.rank, b.rank));
  const [best, ...others] = ranked;
  if (!best) return undefined;
  const differs = ({ reading, rank }: typeof best): boolean =>
    compare(rank, best.rank) === 0 &&
    !jsonEqual(withoutWrapping(reading.revision.value), withoutWrapping(best.reading.revision.value));
  return others.some(differs) ? undefined : best.reading;
}
