import { isInteger, isNumber } from "../json/exact-number.js";
import { isObject, type Json, type JsonType, jsonEqual } from "../json/value.js";
import {
  type Combine,
  either,
  intersection,
  intersectTypes,
  larger,
  laterByKey,
  leastCommonMultiple,
  smaller,
  union,
  unionByKey,
} from "./combine-values.js";

/** Drafts by their order; 2019 is 2019-09 and 2020 is 2020-12. */
export type Draft = 4 | 6 | 7 | 2019 | 2020;

export interface Keyword {
  holds: "schema" | "list" | "map" | "data";
  /** What its subschemas are applied to: the same value, the members of an object, or the items of an array. */
  appliesTo?: "value" | "members" | "items";
  /** It never changes a verdict. */
  annotation?: true;
  /** The first draft in which it has an effect. */
  since?: Draft;
  /** Keywords of one group read each other, so they only move together. */
  group?: "properties" | "items" | "contains" | "if" | "content";
  /** What it can mark as evaluated, for `unevaluatedProperties` and `unevaluatedItems`. */
  evaluates?: "properties" | "items" | "both";
  /** For data: what a well-formed value is. */
  expects?: { what: string; test(value: Json): boolean };
  /** For data. Without it, two different values both stay, or of annotations the later wins. */
  combine?: Combine;
}

export const JSON_TYPES: readonly JsonType[] = ["null", "boolean", "integer", "number", "string", "array", "object"];
const isType = (value: Json): boolean => JSON_TYPES.some((type) => type === value);
const isNames = (value: Json): boolean => Array.isArray(value) && value.every((name) => typeof name === "string");

type Expectation = Keyword["expects"];
const aNumber: Expectation = { what: "a number", test: isNumber };
const aCount: Expectation = { what: "a whole number, 0 or more", test: (v) => isNumber(v) && isInteger(v) && +v >= 0 };
const aString: Expectation = { what: "a string", test: (value) => typeof value === "string" };
const aBoolean: Expectation = { what: "true or false", test: (value) => typeof value === "boolean" };
const aList: Expectation = { what: "a list", test: Array.isArray };

const note: Keyword = { holds: "data", annotation: true };
const flag: Keyword = { ...note, expects: aBoolean, combine: either };
const lowerCount: Keyword = { holds: "data", expects: aCount, combine: larger };
const upperCount: Keyword = { holds: "data", expects: aCount, combine: smaller };
const lowerBound: Keyword = { holds: "data", expects: aNumber, combine: larger };
const upperBound: Keyword = { holds: "data", expects: aNumber, combine: smaller };

/**
 * Holds a node's constraints whose values mean nothing, such as `required: true`, by name. So whoever reads the graph
 * can trust a constraint's form, and a resolved schema can still show what was written.
 */
export const MALFORMED = "x-malformed";

/** The keywords of the graph, which is always in draft 2020-12. */
export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries<Keyword>({
    $ref: { holds: "schema", appliesTo: "value", evaluates: "both" },
    allOf: { holds: "list", appliesTo: "value", evaluates: "both" },
    anyOf: { holds: "list", appliesTo: "value", evaluates: "both" },
    oneOf: { holds: "list", appliesTo: "value", evaluates: "both" },
    not: { holds: "schema", appliesTo: "value" },
    if: { holds: "schema", appliesTo: "value", since: 7, group: "if", evaluates: "both" },
    then: { holds: "schema", appliesTo: "value", since: 7, group: "if", evaluates: "both" },
    else: { holds: "schema", appliesTo: "value", since: 7, group: "if", evaluates: "both" },
    dependentSchemas: { holds: "map", appliesTo: "value", since: 2019, evaluates: "properties" },

    properties: { holds: "map", appliesTo: "members", group: "properties", evaluates: "properties" },
    patternProperties: { holds: "map", appliesTo: "members", group: "properties", evaluates: "properties" },
    additionalProperties: { holds: "schema", appliesTo: "members", group: "properties", evaluates: "properties" },
    unevaluatedProperties: { holds: "schema", appliesTo: "members", since: 2019, evaluates: "properties" },
    propertyNames: { holds: "schema", since: 6 },
    required: { holds: "data", expects: { what: "a list of property names", test: isNames }, combine: union },
    dependentRequired: {
      holds: "data",
      since: 2019,
      expects: {
        what: "a map of lists of names",
        test: (value) => isObject(value) && Object.values(value).every(isNames),
      },
      combine: unionByKey,
    },
    minProperties: lowerCount,
    maxProperties: upperCount,

    prefixItems: { holds: "list", appliesTo: "items", since: 2020, group: "items", evaluates: "items" },
    items: { holds: "schema", appliesTo: "items", group: "items", evaluates: "items" },
    unevaluatedItems: { holds: "schema", appliesTo: "items", since: 2019, evaluates: "items" },
    contains: { holds: "schema", appliesTo: "items", since: 6, group: "contains", evaluates: "items" },
    minContains: { holds: "data", since: 2019, group: "contains", expects: aCount },
    maxContains: { holds: "data", since: 2019, group: "contains", expects: aCount },
    minItems: lowerCount,
    maxItems: upperCount,
    uniqueItems: { holds: "data", expects: aBoolean, combine: either },

    type: {
      holds: "data",
      expects: { what: `one or more of ${JSON_TYPES.join(", ")}`, test: (value) => [value].flat().every(isType) },
      combine: intersectTypes,
    },
    enum: { holds: "data", expects: aList, combine: intersection },
    const: { holds: "data", since: 6 },
    minimum: lowerBound,
    exclusiveMinimum: lowerBound,
    maximum: upperBound,
    exclusiveMaximum: upperBound,
    multipleOf: {
      holds: "data",
      expects: { what: "a number above 0", test: (value) => isNumber(value) && +value > 0 },
      combine: leastCommonMultiple,
    },
    minLength: lowerCount,
    maxLength: upperCount,
    pattern: { holds: "data", expects: aString },
    // Some validators assert these, so they are kept like constraints.
    format: { holds: "data", expects: aString },
    contentEncoding: { holds: "data", group: "content" },
    contentMediaType: { holds: "data", group: "content" },
    contentSchema: { holds: "schema", group: "content" },

    title: note,
    description: note,
    $comment: note,
    default: note,
    example: note,
    examples: { ...note, expects: aList, combine: union },
    deprecated: flag,
    readOnly: flag,
    writeOnly: flag,
    "x-ui": { ...note, expects: { what: "a map", test: isObject }, combine: laterByKey },
    [MALFORMED]: { ...note, expects: { what: "a map", test: isObject }, combine: laterByKey },
  }),
);

const UNKNOWN: Keyword = { holds: "data" };

/** An `x-` extension is an annotation. Any other unknown keyword may matter to someone, and is kept like a constraint. */
export function keywordOf(name: string): Keyword {
  return KEYWORDS.get(name) ?? (name.startsWith("x-") ? note : UNKNOWN);
}

function isWellFormed(name: string, value: Json): boolean {
  return keywordOf(name).expects?.test(value) ?? true;
}

/** The one value of a data keyword that means both, or undefined where both have to stay. */
export function combineData(name: string, earlier: Json, later: Json): Json | undefined {
  if (jsonEqual(earlier, later)) return earlier;
  const { combine, annotation } = keywordOf(name);
  if (combine && isWellFormed(name, earlier) && isWellFormed(name, later)) return combine(earlier, later);
  return annotation ? later : undefined;
}
