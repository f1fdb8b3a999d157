// The JSON values that a JSON-LD processor reads as one literal.
import type { Literal } from "@rdfjs/types";
import { parseNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { RDF, XSD } from "../../rdf/graph.js";
import type { TermDefinition } from "../../rdf/jsonld/active-context.js";
import { jsonLiteral, nativeLiteral } from "../../rdf/jsonld/literals.js";
import type { Scope } from "./scope.js";

export const STRING = `${XSD}string`;
const [BOOLEAN, INTEGER, DOUBLE] = [`${XSD}boolean`, `${XSD}integer`, `${XSD}double`];
const NUMBER_TYPE = /^(decimal|double|float|(unsigned)?(long|int|short|byte)|((non)?(positive|negative))?integer)$/i;

/** Whether a datatype's values are JSON's numbers or booleans, and so no text. */
export const isNativeType = (type: string): boolean =>
  type === BOOLEAN || (type.startsWith(XSD) && NUMBER_TYPE.test(type.slice(XSD.length)));

/** The number or boolean that a literal's text stands for. */
export function nativeValue({ value }: Literal, type = ""): Json | undefined {
  if (type === BOOLEAN && (value === "1" || value === "0")) return value === "1";
  if (value === "true" || value === "false") return value === "true";
  const [, sign = "", whole, fraction = "", exponent = ""] =
    /^(?:\+|(-))?(?=\.?\d)0*(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i.exec(value) ?? [];
  if (whole === undefined) return undefined;
  const text = sign + (whole || "0") + (fraction && `.${fraction}`) + exponent;
  if (!exponent) return parseNumber(text);
  return Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** JSON-LD's own spelling of a double, with at most 16 digits. */
const asDouble = (value: number): string => value.toExponential(15).replace(/(\d)0*e\+?/, "$1E");

/** The number or boolean that gives exactly this literal, under a key that coerces to `coerced`. */
export function exactNative(literal: Literal, coerced: string | undefined): Json | undefined {
  const type = literal.datatype.value;
  if (coerced === undefined ? type !== INTEGER && type !== DOUBLE && type !== BOOLEAN : coerced !== type)
    return undefined;
  const value = nativeValue(literal);
  if (value === undefined) return undefined;
  // From here on, JSON-LD reads a whole number as a double.
  if (type === INTEGER && Math.abs(Number(literal.value)) >= 1e21) return undefined;
  const read = nativeLiteral(value as number | boolean, coerced, false);
  const isFraction = typeof value === "number" && !Number.isInteger(value);
  const isSame = read.value === literal.value || (isFraction && asDouble(value) === literal.value);
  return isSame && read.datatype.value === type ? value : undefined;
}

/** What a JSON literal holds, if writing that gives the same literal. */
export function jsonValue(literal: Literal): Json | undefined {
  if (literal.datatype.value !== `${RDF}JSON`) return undefined;
  try {
    const value: Json = JSON.parse(literal.value);
    return jsonLiteral(value).value === literal.value ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The texts, numbers and booleans that give this literal under a key, the most usual first. */
export function plainSpellings(literal: Literal, term: TermDefinition | undefined, scope: Scope): Json[] {
  const { value, language } = literal;
  const type = literal.datatype.value;
  const coerced = term?.type?.[0] === "@" ? undefined : term?.type;
  const implied = (term?.language === undefined ? scope.context.language : term.language)?.toLowerCase() ?? "";
  const takesText = term?.type === undefined || term.type === "@none";
  if (language) return takesText && implied === language.toLowerCase() ? [value] : [];
  if (type === STRING && takesText) return implied === "" ? [value] : [];
  const [text, native] = [coerced === type ? [value] : [], exactNative(literal, coerced)];
  if (native === undefined) return text;
  return isNativeType(type) ? [native, ...text] : [...text, native];
}
