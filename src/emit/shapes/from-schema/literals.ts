/** The shapes of texts, numbers and booleans, as the definition of their key has them read. */
import { count } from "../../../diagnostics/format.js";
import { listed } from "../../../instance/sketch.js";
import { compareNumbers, isNumber, type JsonNumber } from "../../../json/exact-number.js";
import { previewJson } from "../../../json/stringify.js";
import { type Json, stringsOf } from "../../../json/value.js";
import type { Meanings } from "../../../model/meanings.js";
import { RDF, XSD } from "../../../rdf/graph.js";
import type { TermDefinition } from "../../../rdf/jsonld/active-context.js";
import { isAbsoluteIri } from "../../../rdf/jsonld/iri.js";
import type { Conjuncts } from "../../../schema/query/in-place.js";
import { constantsOf } from "../../../schema/query/values.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, quoted, type Value } from "./draft.js";
import type { Gaps } from "./gaps.js";
import { portablePattern } from "./pattern.js";

/** How the value of a key is read. */
export interface Reading {
  meanings: Meanings;
  term?: TermDefinition;
}

const BOUNDS = {
  minimum: ["minInclusive", "at least"],
  exclusiveMinimum: ["minExclusive", "more than"],
  maximum: ["maxInclusive", "at most"],
  exclusiveMaximum: ["maxExclusive", "less than"],
} as const;

export const isReference = ({ term }: Reading): boolean => term?.type === "@id" || term?.type === "@vocab";
const coercedType = ({ term }: Reading): string | undefined => (term?.type?.[0] === "@" ? undefined : term?.type);
const languageOf = ({ term, meanings }: Reading): string | undefined =>
  (term?.language === undefined ? meanings.context.language : term.language) ?? undefined;
const datatype = (words: string, iri: string): Draft => draft(words, ["datatype", { iri }]);

/** JSON Schema calls 15.0 an integer, and some processors make it the double 1.5E1. */
const WHOLE_DOUBLE = [
  "^-?[0-9]+(\\.0*)?(E\\+?[0-9]+)?$",
  ...Array.from({ length: 15 }, (_, at) => `\\.[0-9]{1,${at + 1}}0*E\\+?0*${at + 1}$`),
  "E\\+?0*(1[6-9]|[2-9][0-9]|[1-9][0-9]{2})",
].join("|");

export const WHOLE_NUMBER: Draft = anyOf([
  datatype("a whole number", `${XSD}integer`),
  draft("a whole number", ["datatype", { iri: `${XSD}double` }], ["pattern", quoted(WHOLE_DOUBLE)], ["flags", '"i"']),
]);

/** The IRI that a text stands for. Undefined where that depends on the record's address, or on a prefix of its own. */
export function iriOfText({ context }: Meanings, text: string, isName: boolean): string | undefined {
  const iri = (isName ? context.expandName(text) : context.expandId(text)) ?? undefined;
  const isSure = iri !== undefined && (iri !== text || /^\w+:\/\/|^(urn|mailto|tag):/.test(text));
  return isSure && isAbsoluteIri(iri) && !/[\p{Cc}\s<>"{}|^`\\]/u.test(iri) ? iri : undefined;
}

/** What kind of term a scalar becomes. */
export function termKindOf(kind: string, reading: Reading, wholeNumber?: () => Draft): Draft {
  if (kind === "string" && isReference(reading)) return draft("an IRI", ["nodeKind", "sh:BlankNodeOrIRI"]);
  const type = coercedType(reading);
  if (type === `${XSD}string`) return datatype("text", type);
  const isSure =
    type === XSD + kind ||
    (kind === "number" && (type === `${XSD}double` || (wholeNumber && type === `${XSD}integer`)));
  // sh:datatype also refuses a text that is no value of the type, which the schema may accept.
  if (type) return isSure ? datatype(`a ${kind}`, type) : draft("a literal", ["nodeKind", "sh:Literal"]);
  if (kind === "boolean") return datatype("true or false", `${XSD}boolean`);
  if (kind === "string") return datatype("text", languageOf(reading) ? `${RDF}langString` : `${XSD}string`);
  return wholeNumber?.() ?? anyOf(["integer", "double"].map((it) => datatype("a number", XSD + it)));
}

/** Undefined where the text may become more than one term. */
export function termOfText(text: string, reading: Reading): Value | undefined {
  const iri = isReference(reading) ? iriOfText(reading.meanings, text, reading.term?.type === "@vocab") : undefined;
  if (isReference(reading)) return iri === undefined ? undefined : { iri };
  const [type, language] = [coercedType(reading), languageOf(reading)];
  if (/\p{Cs}/u.test(text)) return undefined;
  if (type)
    return type === `${XSD}string`
      ? quoted(text)
      : /[\s<>"{}|^`\\]/.test(type)
        ? undefined
        : `${quoted(text)}^^<${type}>`;
  if (language === undefined) return quoted(text);
  return /^[a-z]+(-[a-z\d]+)*$/i.test(language) ? `${quoted(text)}@${language}` : undefined;
}

const wordsOf = (values: Json[]): string =>
  values.length > 6 ? `one of ${values.length} listed values` : listed(values.map((it) => previewJson(it, 60)));

function textFacets(schemas: Conjuncts, reading: Reading, gaps: Gaps): Draft {
  const constants = constantsOf(schemas);
  const texts = stringsOf(constants ?? []);
  const terms = texts.map((it) => termOfText(it, reading));
  if (constants && !terms.includes(undefined)) return draft(wordsOf(texts), ["in", terms as Value[]]);
  const stating = (...keywords: string[]) =>
    schemas.flatMap((node) => keywords.filter((it) => node.has(it)).map((keyword) => ({ node, keyword })));
  for (const { node, keyword } of stating("const", "enum"))
    gaps.add("const, enum: a value's IRI depends on the record's address or its own context", node, keyword);
  gaps.addUnsaid(schemas, "format");
  const facets = stating("minLength", "maxLength", "pattern").map(({ node, keyword }): Draft => {
    const rule = String(node.data(keyword));
    if (isReference(reading))
      gaps.add("pattern, minLength, maxLength of an IRI: a record may write it with a prefix", node, keyword);
    else if (keyword !== "pattern")
      return draft(`at ${keyword === "minLength" ? "least" : "most"} ${count(Number(rule), "character")}`, [
        keyword,
        BigInt(Number(rule)).toString(),
      ]);
    else {
      const portable = portablePattern(rule);
      if (portable !== undefined) return draft(`matching ${rule}`, ["pattern", quoted(portable)]);
      gaps.add("pattern: it uses what SHACL's regular expressions lack, such as a lookahead", node, keyword);
    }
    return ANYTHING;
  });
  return allOf(facets);
}

function numberFacets(schemas: Conjuncts, reading: Reading, gaps: Gaps, isWhole: boolean): Draft {
  const type = coercedType(reading)?.replace(XSD, "") ?? "double";
  const isComparable = /^(double|decimal)$/.test(type) || (isWhole && type === "integer");
  const stated = schemas.flatMap((node) =>
    Object.entries(BOUNDS).flatMap(([name, [keyword, words]]) => {
      if (!isNumber(node.data(name) as Json)) return [];
      if (!isComparable)
        gaps.add("minimum, maximum: the context gives the value a type that may not hold it", node, name);
      return { keyword, words, bound: node.data(name) as JsonNumber };
    }),
  );
  gaps.addUnsaid(schemas, "multipleOf");
  if (!isComparable) return ANYTHING;
  const strictest = stated.filter((it) =>
    stated.every(
      (other) =>
        other.keyword !== it.keyword ||
        compareNumbers(it.bound, other.bound) * (it.keyword.startsWith("min") ? 1 : -1) >= 0,
    ),
  );
  // sh:in compares spellings, and 1 may come as 1.0E0.
  const equalTo = (it: Json): Draft => draft(String(it), ["minInclusive", String(it)], ["maxInclusive", String(it)]);
  const constants = constantsOf(schemas)?.filter(isNumber);
  return allOf([
    ...strictest.map(({ keyword, words, bound }) => draft(`${words} ${bound}`, [keyword, String(bound)])),
    constants ? anyOf(constants.map(equalTo)) : ANYTHING,
  ]);
}

/** What some schemas ask of a scalar beyond its kind. */
export function facetsOf(kind: string, schemas: Conjuncts, reading: Reading, gaps: Gaps, isWhole: boolean): Draft {
  if (kind === "string") return textFacets(schemas, reading, gaps);
  if (kind === "number") return numberFacets(schemas, reading, gaps, isWhole);
  const [only, second] = constantsOf(schemas)?.filter((it) => typeof it === "boolean") ?? [];
  return only === undefined || second !== undefined || coercedType(reading)
    ? ANYTHING
    : draft(String(only), ["in", [String(only)]]);
}
