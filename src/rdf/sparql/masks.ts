/**
 * The engine keeps numbers, booleans and times by value, so "01"^^xsd:int would come back as "1"^^xsd:integer.
 * Such a literal is therefore masked: its datatype gets a prefix, and the engine keeps what it does not know as written.
 */
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { XSD } from "../graph.js";

/** Put before a datatype. It is random so that no record can pass a literal off as masked. */
export const MASK = `urn:mask:${Math.random().toString(36).slice(2)}:`;

const WHOLE = "[1-9][0-9]";
const fixedPoint = (whole: number, fraction: number): string =>
  `(0|-?${WHOLE}{0,${whole - 1}}|-?(0|${WHOLE}{0,${whole - 1}})[.][0-9]{0,${fraction - 1}}[1-9])`;
const YEAR = `${WHOLE}{3}`;
const DATE = `${YEAR}-[0-9]{2}-[0-9]{2}`;
const TIME = "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]{0,8}[1-9])?";
const ZONE = "(Z|[+-](00:[1-5][0-9]|(0[1-9]|1[0-4]):[0-5][0-9]))?";

/** The spellings that the engine is known to give back unchanged. */
const CANONICAL_FORMS: Record<string, string> = {
  boolean: "(true|false)",
  integer: `(0|-?${WHOLE}*)`,
  decimal: fixedPoint(18, 18),
  double: fixedPoint(8, 7),
  float: fixedPoint(3, 3),
  date: DATE + ZONE,
  dateTime: `${DATE}T${TIME}${ZONE}`,
  time: TIME + ZONE,
  gYear: YEAR + ZONE,
};
const NUMBERS = "decimal|double|float|integer|int|long|short|byte|unsigned[A-Za-z]+|[A-Za-z]+Integer";
const OTHERS = "boolean|date|dateTime|dateTimeStamp|time|g[A-Za-z]+|duration|[A-Za-z]+Duration";
const FORMS = Object.entries(CANONICAL_FORMS).map(([type, form]) => `${type} ${form}`);

// Both match a datatype, a space and a lexical form. They mean the same to JavaScript and to SPARQL's REGEX.
export const KEPT_BY_VALUE = `^${XSD}(${NUMBERS}|${OTHERS}) [A-Za-z0-9.:+-]+$`;
export const CANONICAL = `^${XSD}(${FORMS.join("|")})$`;

const [keptByValue, canonical] = [new RegExp(KEPT_BY_VALUE), new RegExp(CANONICAL)];
const numeric = new RegExp(`^${XSD}(${NUMBERS})$`);

export function needsMask(lexicalForm: string, datatype: string): boolean {
  if (datatype === `${XSD}string`) return false;
  const text = `${datatype} ${lexicalForm}`;
  return keptByValue.test(text) && !canonical.test(text);
}

export const isNumber = (term: Term): boolean => term.termType === "Literal" && numeric.test(term.datatype.value);

/** A term as the engine is to hold it. */
export function masked(term: Term): Term {
  if (term.termType !== "Literal" || !needsMask(term.value, term.datatype.value)) return term;
  return DataFactory.literal(term.value, DataFactory.namedNode(MASK + term.datatype.value));
}

export function unmasked(term: Term): Term {
  if (term.termType !== "Literal" || !term.datatype.value.startsWith(MASK)) return term;
  return DataFactory.literal(term.value, DataFactory.namedNode(term.datatype.value.slice(MASK.length)));
}
