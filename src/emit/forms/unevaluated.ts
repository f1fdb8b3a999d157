import { expand } from "../../schema/merge/parts.js";
import type { SchemaNode } from "../../schema/node.js";
import { anythingAt, madeNode } from "./nodes.js";

export type Unevaluated = "unevaluatedProperties" | "unevaluatedItems";

/** The schemas that apply to the same value as `part` in some case. */
function partsThatMayApply(part: SchemaNode): SchemaNode[] {
  const found = new Set([part]);
  for (const it of found) {
    const lists = ["allOf", "anyOf", "oneOf"].flatMap((keyword) => it.list(keyword));
    const singles = ["$ref", "if", "then", "else"].flatMap((keyword) => it.child(keyword) ?? []);
    for (const inner of [...lists, ...singles, ...it.members("dependentSchemas").values()]) found.add(inner);
  }
  return [...found];
}

/**
 * `unevaluated*` as `additionalProperties` or `items`, over all that the schema might evaluate. That is exact unless
 * something is evaluated only in some cases; then it accepts more.
 */
export function lowerUnevaluated(part: SchemaNode, keyword: Unevaluated): { node: SchemaNode; isExact: boolean } {
  const certain = expand([part]).parts;
  const possible = partsThatMayApply(part);
  const anything = anythingAt(part);
  const rest = keyword === "unevaluatedItems" ? "items" : "additionalProperties";
  const takesAll = (it: SchemaNode): boolean => it.has(rest) || (it !== part && it.has(keyword));
  if (possible.some(takesAll)) return { node: anything, isExact: certain.some(takesAll) };

  const schema = part.child(keyword) as SchemaNode;
  if (keyword === "unevaluatedItems") {
    const lengthIn = (parts: SchemaNode[]): number => Math.max(...parts.map((it) => it.list("prefixItems").length));
    const contained = possible.flatMap((it) => it.child("contains") ?? []);
    const items = contained.length > 0 ? madeNode(part, [["anyOf", [...contained, schema]]]) : schema;
    const length = lengthIn(possible);
    const tuple = length > 0 ? [["prefixItems", Array.from({ length }, () => anything)] as const] : [];
    const isExact = length === lengthIn(certain) && possible.every((it) => !it.has("contains") || certain.includes(it));
    return { node: madeNode(part, [...tuple, ["items", items]]), isExact };
  }
  const keysIn = (parts: SchemaNode[], map: string): Map<string, SchemaNode> =>
    new Map(parts.flatMap((it) => [...it.members(map).keys()].map((key) => [key, anything] as const)));
  const maps = ["properties", "patternProperties"];
  return {
    node: madeNode(part, [...maps.map((map) => [map, keysIn(possible, map)] as const), [rest, schema]]),
    isExact: maps.every((map) => keysIn(possible, map).size === keysIn(certain, map).size),
  };
}
