import { cached } from "../../cache.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import { type SchemaNode, subschemasOf } from "../../schema/node.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { components } from "../../schema/walk.js";

interface Outline {
  /** All that the node states, but for its subschemas. */
  label: string;
  children: SchemaNode[];
}

function outlineOf(node: SchemaNode): Outline {
  const children: SchemaNode[] = [];
  let label = node.always === false ? "false" : "";
  for (const name of constraintsOf(node).sort()) {
    const value = node.keywords.get(name);
    label += JSON.stringify(name);
    if (keywordOf(name).holds === "data" || typeof value === "string") {
      label += typeof value === "string" ? JSON.stringify(value) : `${stringifyJson(value as Json)};`;
    } else if (value instanceof Map) {
      const keys = [...value.keys()].sort();
      label += JSON.stringify(keys);
      for (const key of keys) children.push((value.get(key) as SchemaNode).core);
    } else {
      const subschemas = subschemasOf(name, value as SchemaNode);
      label += subschemas.length;
      for (const child of subschemas) children.push(child.core);
    }
  }
  return { label, children };
}

/**
 * Gives one node for all that state the same constraints, through any recursion. So what two versions of a schema
 * share becomes one formula, and needs no proof.
 */
export function lookalikesIn(roots: readonly SchemaNode[]): (node: SchemaNode) => SchemaNode {
  const outlines = new Map<SchemaNode, Outline>();
  const childrenOf = (node: SchemaNode): SchemaNode[] => cached(outlines, node, outlineOf).children;
  const chosen = new Map<SchemaNode, SchemaNode>();
  const choose = (groups: Map<string, SchemaNode>, node: SchemaNode, head: string | number): SchemaNode => {
    const key = `${head} ${childrenOf(node).map((child) => chosen.get(child)?.id)}`;
    return cached(groups, key, () => node);
  };
  const labelOf = (node: SchemaNode): string => (outlines.get(node) as Outline).label;

  const finite = new Map<string, SchemaNode>();
  const recursive: SchemaNode[] = [];
  const cores = roots.map(({ core }) => core);
  for (const { members, cyclic } of components(cores, childrenOf)) {
    for (const node of members) {
      if (cyclic || !childrenOf(node).every((child) => chosen.has(child))) recursive.push(node);
      else chosen.set(node, choose(finite, node, labelOf(node)));
    }
  }
  // Recursive nodes start as alike, and are told apart until no group splits any more.
  for (let size = -1, groups = new Map<string, SchemaNode>(); groups.size > size; ) {
    size = groups.size;
    groups = new Map();
    const next = recursive.map((node) => choose(groups, node, chosen.get(node)?.id ?? labelOf(node)));
    for (const [index, node] of recursive.entries()) chosen.set(node, next[index] as SchemaNode);
  }
  return ({ core }) => chosen.get(core) ?? core;
}
