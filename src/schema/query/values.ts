// Which types and constants a value can have.
import { hasType, type Json, type JsonType, stringsOf, typeOf } from "../../json/value.js";
import { commonTypes, intersection } from "../combine-values.js";
import { JSON_TYPES } from "../keywords.js";
import type { SchemaNode } from "../node.js";
import { branchesOf, type Conjuncts, childrenOf, conjunctsOf, facetsOf, unionsOf } from "./in-place.js";

/** Each value has exactly one of these types: `integer` is a part of `number`. */
export const DISJOINT_TYPES = ["string", "number", "boolean", "object", "array", "null"] as const;

/** What every `const` and `enum` allows, or undefined without them. */
export function constantsOf(schemas: Conjuncts): Json[] | undefined {
  let allowed: Json[] | undefined;
  for (const schema of schemas) {
    for (const values of [schema.has("const") ? [schema.data("const") as Json] : undefined, schema.data("enum")]) {
      if (Array.isArray(values)) allowed = allowed ? ((intersection(allowed, values) as Json[]) ?? []) : values;
    }
  }
  return allowed;
}

/** The types that `type`, `const` and `enum` leave, or undefined where they say nothing. */
export function statedTypes(schemas: Conjuncts): JsonType[] | undefined {
  if (schemas.some(({ always }) => always === false)) return [];
  const lists = schemas.filter((schema) => schema.has("type")).map((schema) => stringsOf(schema.data("type")));
  const types = lists.length > 0 ? (lists.reduce(commonTypes) as JsonType[]) : undefined;
  const constants = constantsOf(schemas);
  if (!constants) return types;
  if (types) return types.filter((type) => constants.some((value) => hasType(value, [type])));
  const found = [...new Set(constants.map(typeOf))];
  return found.includes("number") ? found.filter((type) => type !== "integer") : found;
}

const MAX_UNION_DEPTH = 8;

/** The types that the schemas may accept, also going by their bases and unions: never too few. */
export function possibleTypes(nodes: Conjuncts, depth = 0): JsonType[] {
  const schemas = conjunctsOf(nodes);
  if (schemas.some(({ always }) => always === false)) return [];
  const limits: (readonly string[])[] = [
    ...schemas
      .flatMap((it) => (it.has("type") ? [stringsOf(it.data("type"))] : []))
      .map((types) => (types.includes("number") ? [...types, "integer"] : types)),
    ...schemas.map((it) => constantsOf([it])?.map(typeOf) ?? JSON_TYPES),
    ...(depth < MAX_UNION_DEPTH ? unionsOf(schemas) : []).map(({ branches }) =>
      branches.flatMap((it) => possibleTypes([it], depth + 1)),
    ),
  ];
  return JSON_TYPES.filter((type) => limits.every((types) => types.includes(type)));
}

const TELLING_KEYWORDS: [JsonType, string[]][] = [
  ["object", ["properties", "required", "patternProperties", "additionalProperties"]],
  ["array", ["items", "prefixItems", "contains", "minItems", "maxItems"]],
  ["string", ["format", "pattern", "minLength", "maxLength"]],
  ["number", ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]],
];

/** The types that the keywords of a schema without `type` are about. */
export function impliedTypes(schemas: Conjuncts): JsonType[] {
  return TELLING_KEYWORDS.filter(([, names]) => schemas.some((schema) => names.some((name) => schema.has(name)))).map(
    ([type]) => type,
  );
}

/** The constants that a schema names, also through unions, arrays and an object's `@id`. */
export function namedConstants(node: SchemaNode, seen = new Set<SchemaNode>()): Json[] {
  if (seen.has(node.core)) return [];
  seen.add(node.core);
  const schemas = facetsOf([node]);
  const inner = schemas.flatMap((schema) => [
    ...branchesOf(schema),
    ...[schema.child("contains") ?? schema.child("items") ?? schema.members("properties").get("@id") ?? []].flat(),
  ]);
  return constantsOf(schemas) ?? [...new Set(inner.flatMap((child) => namedConstants(child, seen)))];
}

/** For each `contains` rule that names constants, those that meet it. */
export function containedConstants(schemas: Conjuncts): Json[][] {
  const demanding = schemas.filter((schema) => schema.data("minContains") !== 0);
  return childrenOf(demanding, "contains")
    .map((rule) => namedConstants(rule))
    .filter((values) => values.length > 0);
}

/** The classes that an object's `@type` has to name: one out of each entry. */
export function classesOf(schemas: Conjuncts): string[][] {
  const rules = schemas.flatMap((schema) => {
    const type = schema.members("properties").get("@type");
    const contained = type ? containedConstants(facetsOf([type])) : [];
    return contained.length > 0 || !type ? contained : [namedConstants(type)];
  });
  const named = rules.map(stringsOf).filter((names) => names.length > 0);
  return [...new Map(named.map((names) => [names.join(" "), names])).values()];
}
