/** Which texts each datatype of XSD 1.1 allows. RDF strips no white space, so " 1" is no integer. */
import type { Literal } from "@rdfjs/types";
import { compareNumbers, ExactNumber } from "../../json/exact-number.js";
import { RDF, XSD } from "../graph.js";
import { DURATIONS, durationOf, MOMENTS, momentOf } from "./times.js";

/** XML's names, as the contents of a character class. */
export const NAME_START = String.raw`:A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
export const NAME_PART = String.raw`${NAME_START}\x2D.0-9\u00B7\u0300-\u036F\u203F-\u2040`;

type Test = (text: string) => boolean;

function matching(source: string): Test {
  const pattern = new RegExp(`^(?:${source})$`, "u");
  return (text) => pattern.test(text);
}

const signed = (bits: bigint): [bigint, bigint] => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
export const INTEGERS: ReadonlyMap<string, [least?: bigint, most?: bigint]> = new Map(
  Object.entries<[bigint?, bigint?]>({
    integer: [],
    nonNegativeInteger: [0n],
    positiveInteger: [1n],
    nonPositiveInteger: [undefined, 0n],
    negativeInteger: [undefined, -1n],
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: [0n, 2n ** 64n - 1n],
    unsignedInt: [0n, 2n ** 32n - 1n],
    unsignedShort: [0n, 65_535n],
    unsignedByte: [0n, 255n],
  }),
);

export const compareDecimals = (a: string, b: string): number => compareNumbers(new ExactNumber(a), new ExactNumber(b));

const integerWithin =
  (least?: bigint, most?: bigint): Test =>
  (text) =>
    /^[+-]?\d+$/.test(text) &&
    (least === undefined || compareDecimals(text, String(least)) >= 0) &&
    (most === undefined || compareDecimals(text, String(most)) <= 0);

const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`;
const isFloat = matching(String.raw`${DECIMAL}(?:[eE][+-]?\d+)?|[+-]?INF|NaN`);
const isText: Test = (text) => !/[\0\p{Cs}\ufffe\uffff]/u.test(text);
const isToken: Test = (text) => isText(text) && !/[\t\n\r]|^ | $| {2}/.test(text);
const isName = matching(`[${NAME_START}][${NAME_PART}]*`);
const isNameToken = matching(`[${NAME_PART}]+`);
const isLocalName: Test = (text) => isName(text) && !text.includes(":");
const isQualifiedName: Test = (text) => text.split(":").length <= 2 && text.split(":").every(isLocalName);
const listOf =
  (test: Test): Test =>
  (text) =>
    text.split(" ").every(test);

function isBase64(text: string): boolean {
  const signs = text.replaceAll(" ", "");
  const padding = /(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/;
  return isToken(text) && signs.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(signs.replace(padding, ""));
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const OF_XSD: Record<string, Test> = {
  string: isText,
  anyURI: isText,
  normalizedString: (text) => isText(text) && !/[\t\n\r]/.test(text),
  token: isToken,
  language: matching("[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*"),
  Name: isName,
  NMTOKEN: isNameToken,
  NMTOKENS: listOf(isNameToken),
  ...{ NCName: isLocalName, ID: isLocalName, IDREF: isLocalName, ENTITY: isLocalName },
  ...{ IDREFS: listOf(isLocalName), ENTITIES: listOf(isLocalName), QName: isQualifiedName, NOTATION: isQualifiedName },
  boolean: matching("true|false|1|0"),
  decimal: matching(DECIMAL),
  float: isFloat,
  double: isFloat,
  hexBinary: (text) => text.length % 2 === 0 && !/[^\da-fA-F]/.test(text),
  base64Binary: isBase64,
};
for (const [type, bounds] of INTEGERS) OF_XSD[type] = integerWithin(...bounds);
for (const type of MOMENTS.keys()) OF_XSD[type] = (text) => momentOf(type, text) !== undefined;
for (const type of DURATIONS.keys()) OF_XSD[type] = (text) => durationOf(type, text) !== undefined;

const TESTS = new Map([
  ...Object.entries(OF_XSD).map(([type, test]) => [XSD + type, test] as const),
  [`${RDF}JSON`, isJson],
  ["http://www.w3.org/ns/csvw#JSON", isJson],
]);

/** Any text serves for a datatype that is not known. */
export function isWellFormed({ value, language, datatype }: Literal): boolean {
  return datatype.value === `${RDF}langString` ? language !== "" : (TESTS.get(datatype.value)?.(value) ?? true);
}
