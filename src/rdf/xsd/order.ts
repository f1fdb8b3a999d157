import type { Literal, Term } from "@rdfjs/types";
import { XSD } from "../graph.js";
import { compareDecimals, INTEGERS, isWellFormed } from "./lexical.js";
import {
  compareDurations,
  compareMoments,
  DURATIONS,
  type Duration,
  durationOf,
  MOMENTS,
  type Moment,
  momentOf,
} from "./times.js";

const TEXTS = /^(string|normalizedString|token|language|Name|NCName|NMTOKEN|ID|IDREF|ENTITY|anyURI)$/;

const typeOf = ({ datatype }: Literal): string =>
  datatype.value.startsWith(XSD) ? datatype.value.slice(XSD.length) : "";

/** Values have an order only within one family. */
function familyOf(literal: Literal): string | undefined {
  const type = typeOf(literal);
  if (literal.language) return `text@${literal.language.toLowerCase()}`;
  if (INTEGERS.has(type) || /^(decimal|float|double)$/.test(type)) return "number";
  if (DURATIONS.has(type)) return "duration";
  if (MOMENTS.has(type) || type === "boolean") return type.replace("Stamp", "");
  return TEXTS.test(type) ? "text" : undefined;
}

/** Integers and decimals exactly. Beside a float or a double, a number becomes one, as in SPARQL. */
function compareNumeric(a: Literal, b: Literal): number | undefined {
  const widest = ["double", "float"].find((type) => typeOf(a) === type || typeOf(b) === type);
  if (!widest) return compareDecimals(a.value, b.value);
  const numberOf = (literal: Literal): number => {
    const number = Number(literal.value.replace("INF", "Infinity"));
    return widest === "float" || typeOf(literal) === "float" ? Math.fround(number) : number;
  };
  const [x, y] = [numberOf(a), numberOf(b)];
  return Number.isNaN(x) || Number.isNaN(y) ? undefined : Number(x > y) - Number(x < y);
}

/** By code point, whatever the machine's locale. */
function compareTexts(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return Math.sign((a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1));
}

/** Below, at or above zero, as the first value is less, equal or more. A text says why the two have no order. */
export function compareValues(a: Term, b: Term): number | string {
  if (a.termType !== "Literal" || b.termType !== "Literal") return "only literals have an order";
  if (!isWellFormed(a) || !isWellFormed(b)) return "a literal that is not valid for its type has no order";
  const family = familyOf(a);
  if (family === undefined || family !== familyOf(b)) return "values of these two types have no order";
  if (family === "number") return compareNumeric(a, b) ?? "NaN has no order";
  if (family === "boolean") return Number(/true|1/.test(a.value)) - Number(/true|1/.test(b.value));
  if (family.startsWith("text")) return compareTexts(a.value, b.value);
  const both = <T>(read: (type: string, text: string) => T | undefined): [T, T] =>
    [a, b].map((literal) => read(typeOf(literal), literal.value)) as [T, T];
  return family === "duration"
    ? (compareDurations(...both<Duration>(durationOf)) ?? "their order depends on the lengths of months")
    : (compareMoments(...both<Moment>(momentOf)) ?? "only one has a time zone, and their order depends on the other's");
}
