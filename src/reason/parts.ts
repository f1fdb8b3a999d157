import { type Json, member } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { reachable } from "../schema/walk.js";
import { holds } from "./logic/holds.js";
import type { Reasoner } from "./reasoner.js";

/** The schemas, and all that they bring along through `$ref`, `allOf` and what `more` gives. */
export function partsOf(
  nodes: Iterable<SchemaNode>,
  more = (_: SchemaNode): readonly SchemaNode[] => [],
): SchemaNode[] {
  const edges = (node: SchemaNode): SchemaNode[] => [
    ...(node.ref ? [node.ref] : []),
    ...node.list("allOf"),
    ...more(node),
  ];
  return [...reachable(nodes, undefined, edges)];
}

export function childrenOf(parts: readonly SchemaNode[], ...keywords: string[]): SchemaNode[] {
  return parts.flatMap((part) => keywords.flatMap((keyword) => part.child(keyword) ?? []));
}

/** The parts that describe a value: of each choice, the first branch that it fits. */
export function partsFitting(reasoner: Reasoner, nodes: readonly SchemaNode[], value: Json): SchemaNode[] {
  const fits = (node: SchemaNode): boolean => holds(reasoner.formulaOf(node), value);
  return partsOf(nodes, (node) => [
    ...["anyOf", "oneOf"].flatMap((keyword) => node.list(keyword).find(fits) ?? []),
    ...childrenOf([node], "if").flatMap((condition) => childrenOf([node], fits(condition) ? "then" : "else")),
    ...[...node.members("dependentSchemas")].flatMap(([key, it]) => (member(value, key) === undefined ? [] : it)),
  ]);
}

export function schemasOfMember({ translator }: Reasoner, parts: readonly SchemaNode[], key: string): SchemaNode[] {
  return parts.flatMap((part) => {
    const named = part.members("properties").get(key);
    const matching = translator.patternsOf(part).flatMap(([names, schema]) => (holds(names, key) ? schema : []));
    if (named) return [named, ...matching];
    return matching.length > 0 ? matching : childrenOf([part], "additionalProperties");
  });
}

export function schemasOfItem(parts: readonly SchemaNode[], index: number): SchemaNode[] {
  return parts.flatMap((part) => part.list("prefixItems")[index] ?? part.child("items") ?? []);
}

export function namesIn(parts: readonly SchemaNode[]): string[] {
  return [...new Set(parts.flatMap((part) => [...part.members("properties").keys()]))];
}
