import { hasType, type Json, type JsonType, stringsOf, typeOf } from "../../json/value.js";
import { commonTypes, intersection } from "../../schema/combine-values.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";

/** Schemas of a merged graph that all apply to one value. */
export type Facets = readonly SchemaNode[];

export const UNIONS = ["anyOf", "oneOf"] as const;

/** The schemas behind their aliases, with what merging left in `allOf`. */
export function facetsOf(nodes: readonly SchemaNode[]): SchemaNode[] {
  const facets = new Set(nodes.map(({ core }) => core));
  for (const facet of facets) for (const part of facet.list("allOf")) facets.add(part.core);
  return [...facets];
}

export function keyOf(facets: Facets): string {
  return facets.map(({ id }) => id).join();
}

export function childrenOf(facets: Facets, keyword: string): SchemaNode[] {
  return facets.flatMap((facet) => facet.child(keyword) ?? []);
}

export function requiredOf(facets: Facets): string[] {
  return [...new Set(facets.flatMap((facet) => stringsOf(facet.data("required"))))];
}

export function declaredNames(facets: Facets): string[] {
  return [...new Set(facets.flatMap((facet) => [...facet.members("properties").keys()]))];
}

/** The schemas that apply to the member of this name. */
export function schemasOfMember(facets: Facets, name: string): SchemaNode[] {
  return facets.flatMap((facet) => {
    const declared = facet.members("properties").get(name);
    const matching = [...facet.members("patternProperties")].filter(([pattern]) => regExpOf(pattern)?.test(name));
    const found = [...(declared ? [declared] : []), ...matching.map(([, schema]) => schema)];
    return found.length > 0 ? found : (facet.child("additionalProperties") ?? []);
  });
}

export function isForbidden(facets: Facets, name: string): boolean {
  return schemasOfMember(facets, name).some(({ core }) => core.always === false);
}

/** What every `const` and `enum` allows, or undefined without them. */
export function constantsOf(facets: Facets): Json[] | undefined {
  let allowed: Json[] | undefined;
  for (const facet of facets) {
    for (const values of [facet.has("const") ? [facet.data("const") as Json] : undefined, facet.data("enum")]) {
      if (Array.isArray(values)) allowed = allowed ? ((intersection(allowed, values) as Json[]) ?? []) : values;
    }
  }
  return allowed;
}

/** The types that `type`, `const` and `enum` leave, or undefined where they say nothing. */
export function statedTypes(facets: Facets): JsonType[] | undefined {
  if (facets.some(({ always }) => always === false)) return [];
  const lists = facets.filter((facet) => facet.has("type")).map((facet) => stringsOf(facet.data("type")));
  const types = lists.length > 0 ? (lists.reduce(commonTypes) as JsonType[]) : undefined;
  const constants = constantsOf(facets);
  if (!constants) return types;
  if (types) return types.filter((type) => constants.some((value) => hasType(value, [type])));
  const found = [...new Set(constants.map(typeOf))];
  return found.includes("number") ? found.filter((type) => type !== "integer") : found;
}

const TELLING_KEYWORDS: [JsonType, string[]][] = [
  ["object", ["properties", "required", "patternProperties", "additionalProperties"]],
  ["array", ["items", "prefixItems", "contains", "minItems", "maxItems"]],
  ["string", ["format", "pattern", "minLength", "maxLength"]],
  ["number", ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]],
];

/** The types that the keywords of a schema without `type` are about. */
export function impliedTypes(facets: Facets): JsonType[] {
  return TELLING_KEYWORDS.filter(([, names]) => facets.some((facet) => names.some((name) => facet.has(name)))).map(
    ([type]) => type,
  );
}

/** The constants that a schema names, also through unions, arrays and an object's `@id`. */
export function namedConstants(node: SchemaNode, seen = new Set<SchemaNode>()): Json[] {
  if (seen.has(node.core)) return [];
  seen.add(node.core);
  const facets = facetsOf([node]);
  const inner = facets.flatMap((facet) => [
    ...UNIONS.flatMap((keyword) => facet.list(keyword)),
    ...[facet.child("contains") ?? facet.child("items") ?? facet.members("properties").get("@id") ?? []].flat(),
  ]);
  return constantsOf(facets) ?? [...new Set(inner.flatMap((child) => namedConstants(child, seen)))];
}

/** For each `contains` rule that names constants, those that meet it. */
export function containedConstants(facets: Facets): Json[][] {
  const demanding = facets.filter((facet) => facet.data("minContains") !== 0);
  return childrenOf(demanding, "contains")
    .map((rule) => namedConstants(rule))
    .filter((values) => values.length > 0);
}

/** The classes that an object's `@type` has to name: one out of each entry. */
export function classesOf(facets: Facets): string[][] {
  const rules = facets.flatMap((facet) => {
    const type = facet.members("properties").get("@type");
    const contained = type ? containedConstants(facetsOf([type])) : [];
    return contained.length > 0 || !type ? contained : [namedConstants(type)];
  });
  const named = rules.map(stringsOf).filter((names) => names.length > 0);
  return [...new Map(named.map((names) => [names.join(" "), names])).values()];
}

export interface Union {
  exclusive: boolean;
  branches: readonly SchemaNode[];
}

export function unionsOf(facets: Facets): Union[] {
  return facets.flatMap((facet) =>
    UNIONS.filter((name) => facet.has(name)).map((name) => ({
      exclusive: name === "oneOf",
      branches: facet.list(name),
    })),
  );
}
