import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf, guardedSubschemas } from "../../schema/query/in-place.js";
import { evaluatesAll, type Unevaluated } from "../../schema/query/members.js";
import { anythingAt, madeNode } from "./nodes.js";

/**
 * `unevaluated*` as `additionalProperties` or `items`, over all that the schema might evaluate. That is exact unless
 * something is evaluated only in some cases; then it accepts more.
 */
export function lowerUnevaluated(part: SchemaNode, keyword: Unevaluated): { node: SchemaNode; isExact: boolean } {
  const certain = conjunctsOf([part]);
  const possible = conjunctsOf([part], (it) => guardedSubschemas(it).map(([inner]) => inner));
  const anything = anythingAt(part);
  const rest = keyword === "unevaluatedItems" ? "items" : "additionalProperties";
  const takesAll = (it: SchemaNode): boolean => evaluatesAll(it, part, keyword);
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
