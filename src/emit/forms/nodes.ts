import { cached, memoized } from "../../cache.js";
import { type Keywords, type KeywordValue, SchemaNode } from "../../schema/node.js";

/** A node that no file holds, placed where `at` is written. */
export function madeNode(at: SchemaNode, keywords: Iterable<readonly [string, KeywordValue]> = []): SchemaNode {
  const filled: Keywords = new Map(keywords);
  return new SchemaNode(at.origin, () => filled);
}

const combinations = memoized((_first: SchemaNode) => new Map<string, SchemaNode>());

/** The same nodes give the same object, which closes recursion. */
export function combined(keyword: "allOf" | "anyOf", nodes: readonly SchemaNode[]): SchemaNode {
  const all = nodes.length > 1 ? [...new Set(nodes)] : nodes;
  const first = all[0] as SchemaNode;
  if (all.length === 1) return first;
  const key = `${keyword} ${all.map(({ id }) => id).join()}`;
  return cached(combinations(first), key, () => madeNode(first, [[keyword, [...all]]]));
}

/** The schema that accepts everything. */
export const anythingAt = memoized((at: SchemaNode) => madeNode(at));
