import type { Place } from "../../diagnostics/place.js";
import { compareNumbers, isNumber } from "../../json/exact-number.js";
import { previewJson } from "../../json/stringify.js";
import { type Json, stringsOf, typeOf } from "../../json/value.js";
import { commonTypes, intersection } from "../combine-values.js";
import { JSON_TYPES } from "../keywords.js";
import type { SchemaNode } from "../node.js";
import { constrains, expand } from "./parts.js";

/** One of the two rules that no value can meet together. */
export interface Rule {
  text: string;
  place: Place;
}

export type Contradiction = [Rule, Rule];

const ALL_TYPES = JSON_TYPES.filter((type) => type !== "integer") as string[];

const RANGES = [
  { types: ["number", "integer"], lower: ["minimum", "exclusiveMinimum"], upper: ["maximum", "exclusiveMaximum"] },
  { types: ["string"], lower: ["minLength"], upper: ["maxLength"] },
  { types: ["array"], lower: ["minItems"], upper: ["maxItems"] },
  { types: ["object"], lower: ["minProperties"], upper: ["maxProperties"] },
];

type Stated = [part: SchemaNode, keyword: string];

function ruleOf([part, keyword]: Stated): Rule {
  const isUnion = keyword === "anyOf" || keyword === "oneOf";
  const text = isUnion
    ? `${keyword} of ${typesAllowed([part, keyword]).join(", ")}`
    : `${keyword}: ${previewJson(dataOf([part, keyword]), 60)}`;
  return { text, place: part.place(keyword) };
}

function dataOf([part, keyword]: Stated): Json {
  return part.data(keyword) as Json;
}

function stated(parts: readonly SchemaNode[], keywords: string[]): Stated[] {
  return parts.flatMap((part) => keywords.filter((name) => part.has(name)).map((name): Stated => [part, name]));
}

function valuesAllowed(rule: Stated): Json[] {
  return rule[1] === "const" ? [dataOf(rule)] : (dataOf(rule) as Json[]);
}

function typesAllowed(rule: Stated): string[] {
  const [part, keyword] = rule;
  if (keyword === "type") return stringsOf(dataOf(rule));
  if (keyword === "const" || keyword === "enum") return [...new Set(valuesAllowed(rule).map(typeOf))];
  const ofBranch = (branch: SchemaNode): string[] =>
    stated(expand([branch]).parts, ["type", "const", "enum"])
      .map(typesAllowed)
      .reduce(commonTypes, ALL_TYPES);
  return [...new Set(part.list(keyword).flatMap(ofBranch))];
}

/** Narrows a set rule by rule, and names the rule that empties it with one that it clashes with. */
function emptied<T>(
  rules: Stated[],
  allowed: (rule: Stated) => T[],
  meet: (a: T[], b: T[]) => T[],
): Contradiction | undefined {
  if (rules.length < 2) return undefined;
  let left: T[] | undefined;
  for (const [index, rule] of rules.entries()) {
    left = left ? meet(left, allowed(rule)) : allowed(rule);
    if (left.length > 0 || index === 0) continue;
    const earlier = rules.slice(0, index);
    const other = earlier.find((it) => meet(allowed(it), allowed(rule)).length === 0) ?? (earlier.at(-1) as Stated);
    return [ruleOf(other), ruleOf(rule)];
  }
  return undefined;
}

const commonValues = (a: Json[], b: Json[]): Json[] => (intersection(a, b) as Json[] | undefined) ?? [];

function banned(parts: readonly SchemaNode[]): Contradiction | undefined {
  const ban = parts.find((part) => part.always === false);
  const other = ban && parts.findLast((part) => part.always === undefined && constrains(part));
  if (!ban || !other) return undefined;
  const text = ban.origin.pointer.endsWith("/additionalProperties")
    ? "additionalProperties: false"
    : "the schema false";
  return [
    { text, place: ban.place() },
    { text: "its declaration", place: other.place() },
  ];
}

/** Crossed bounds rule out their own type only, so they count where no other type is left. */
function crossedBounds(parts: readonly SchemaNode[], types: string[]): Contradiction | undefined {
  const range = RANGES.find((it) => types.every((type) => it.types.includes(type)));
  for (const lower of stated(parts, range?.lower ?? [])) {
    for (const upper of stated(parts, range?.upper ?? [])) {
      const [low, high] = [dataOf(lower), dataOf(upper)];
      const order = isNumber(low) && isNumber(high) ? compareNumbers(low, high) : -1;
      const isOpen = `${lower[1]}${upper[1]}`.includes("exclusive");
      if (order > 0 || (order === 0 && isOpen)) return [ruleOf(lower), ruleOf(upper)];
    }
  }
  return undefined;
}

/** An array that has to contain a value which its items may not be. */
function uncontainable(parts: readonly SchemaNode[]): Contradiction | undefined {
  const items = parts.flatMap((part) => (part.has("prefixItems") ? [] : (part.child("items") ?? [])));
  if (items.length === 0) return undefined;
  for (const part of parts) {
    const wanted = part.child("contains");
    const found = wanted && part.data("minContains") !== 0 && valueContradiction(expand([...items, wanted]).parts);
    if (found) return found;
  }
  return undefined;
}

function valueContradiction(parts: readonly SchemaNode[]): Contradiction | undefined {
  return (
    banned(parts) ??
    emptied(stated(parts, ["type", "const", "enum", "anyOf", "oneOf"]), typesAllowed, commonTypes) ??
    emptied(stated(parts, ["const", "enum"]), valuesAllowed, commonValues)
  );
}

/**
 * Two rules among a node's parts that no value can meet together. It finds the plain cases, and is never wrong
 * about one; it is no proof that other schemas can be satisfied.
 */
export function findContradiction({ parts }: SchemaNode): Contradiction | undefined {
  const direct = valueContradiction(parts);
  if (direct) return direct;
  const types = stated(parts, ["type"]).map(typesAllowed).reduce(commonTypes, ALL_TYPES);
  return crossedBounds(parts, types) ?? (types.join() === "array" ? uncontainable(parts) : undefined);
}
