import type { Literal } from "@rdfjs/types";
import { DataFactory } from "n3";
import { ExactNumber, isInteger, type JsonNumber } from "../../json/exact-number.js";
import { isObject, type Json } from "../../json/value.js";
import { RDF, XSD } from "../graph.js";
import { INTEGERS } from "../xsd/lexical.js";

const { literal, namedNode } = DataFactory;
const [BOOLEAN, INTEGER, DOUBLE] = ["boolean", "integer", "double"].map((name) => namedNode(XSD + name));

/** RFC 8785 writes every number as a double. A long integer keeps its digits even so, since it may be an identifier. */
function canonicalNumber({ text }: ExactNumber): string {
  return /^-?\d+$/.test(text) || !Number.isFinite(Number(text)) ? text : JSON.stringify(Number(text));
}

/** With sorted keys, as RFC 8785 has it. */
function canonical(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (!isObject(value)) return value instanceof ExactNumber ? canonicalNumber(value) : JSON.stringify(value);
  const members = Object.keys(value).sort();
  return `{${members.map((key) => `${JSON.stringify(key)}:${canonical(value[key] as Json)}`).join(",")}}`;
}

export const jsonLiteral = (value: Json): Literal => literal(canonical(value), namedNode(`${RDF}JSON`));

function asDouble(value: JsonNumber): string {
  if (value instanceof ExactNumber) return value.text;
  return value
    .toExponential()
    .replace(/^(-?\d)e/, "$1.0e")
    .replace(/e\+?/, "E");
}

/** Without an exponent, which neither an integer nor a decimal may have. */
function asDecimal(value: JsonNumber): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)\.?(\d*)e([-+]?\d{1,3})$/i.exec(String(value)) ?? [];
  if (exponent === undefined) return String(value);
  const [digits, point] = [first + rest, Number(exponent) + 1];
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return sign + digits.slice(0, point).padEnd(point, "0") + digits.slice(point).replace(/^(?=.)/, ".");
}

/** JSON-LD writes a fraction as `9.9E0` whatever its datatype. That is no `xsd:decimal`, so rdflib's `9.9` is kept. */
function keepsPlainSpelling(type: string): boolean {
  return type.startsWith(XSD) && type !== DOUBLE?.value && !INTEGERS.has(type.slice(XSD.length));
}

/** Whether a number's literal has another value for other processors, or none. */
export function isSpeltPlainly(value: JsonNumber, type: string): boolean {
  return !isInteger(value) && keepsPlainSpelling(type) && type !== `${XSD}float`;
}

/** @param hasFraction whether a whole number is written like `1.0`, which rdflib reads as a double */
export function nativeLiteral(value: JsonNumber | boolean, type: string | undefined, hasFraction: boolean): Literal {
  if (typeof value === "boolean") return literal(String(value), type === undefined ? BOOLEAN : namedNode(type));
  if (type !== undefined && type !== DOUBLE?.value)
    return literal(isInteger(value) || keepsPlainSpelling(type) ? asDecimal(value) : asDouble(value), namedNode(type));
  const isWhole = type === undefined && !hasFraction && /^-?\d+$/.test(String(value));
  return isWhole ? literal(String(value), INTEGER) : literal(asDouble(value), DOUBLE);
}
