// Which schemas apply to the same value as a schema, and under what condition.
import { memoized } from "../../cache.js";
import { type Json, member } from "../../json/value.js";
import { type Keyword, keywordOf } from "../keywords.js";
import { type SchemaNode, subschemasOf } from "../node.js";
import { reachable } from "../walk.js";

/** Schemas that all apply to one value. */
export type Conjuncts = readonly SchemaNode[];

export const UNIONS = ["anyOf", "oneOf"] as const;

export interface Union {
  exclusive: boolean;
  branches: readonly SchemaNode[];
}

export function unionsOf(schemas: Conjuncts): Union[] {
  return schemas.flatMap((it) =>
    UNIONS.filter((name) => it.has(name)).map((name) => ({ exclusive: name === "oneOf", branches: it.list(name) })),
  );
}

export const branchesOf = (node: SchemaNode): SchemaNode[] => [...node.list("anyOf"), ...node.list("oneOf")];

export function childrenOf(schemas: Conjuncts, ...keywords: string[]): SchemaNode[] {
  return schemas.flatMap((schema) => keywords.flatMap((keyword) => schema.child(keyword) ?? []));
}

/** The subschemas of the keywords that apply to the value, to its members or to its items, in the author's order. */
export function subschemasFor(node: SchemaNode, target: Keyword["appliesTo"], ...except: string[]): SchemaNode[] {
  const wanted = [...node.keywords].filter(([name]) => keywordOf(name).appliesTo === target && !except.includes(name));
  return wanted.flatMap(([name, value]) => subschemasOf(name, value));
}

/** What a schema brings along in every case: the target of `$ref`, and the entries of `allOf`. */
export const basesOf = (node: SchemaNode): Conjuncts =>
  node.ref ? [node.ref, ...node.list("allOf")] : node.list("allOf");

/** The schemas and their bases, nearest first. `more` adds others, such as the branch that is taken. */
export function conjunctsOf(nodes: Iterable<SchemaNode>, more?: (node: SchemaNode) => Conjuncts): SchemaNode[] {
  return [...reachable(nodes, undefined, more ? (node) => [...basesOf(node), ...more(node)] : basesOf)];
}

/** The conjuncts of a schema, up to the bases that have a name. Those are listed by it, and not looked into. */
export function conjunctsUpTo<Name>(
  root: SchemaNode,
  nameOf: (base: SchemaNode) => Name | undefined,
): { own: SchemaNode[]; named: Name[] } {
  const [own, named] = [[] as SchemaNode[], new Set<Name>()];
  reachable([root], undefined, (node) => {
    const name = node === root ? undefined : nameOf(node);
    if (name) named.add(name);
    else own.push(node);
    return name ? [] : basesOf(node);
  });
  return { own, named: [...named] };
}

/** The conjuncts in a merged graph, without aliases. There, a `$ref` has only annotations beside it. */
export function facetsOf(nodes: Conjuncts): SchemaNode[] {
  const cores = (all: Conjuncts): SchemaNode[] => all.map(({ core }) => core);
  return [...reachable(cores(nodes), undefined, (facet) => cores(facet.list("allOf")))];
}

/** The conjuncts that describe this value: of each union, the first branch that it fits. */
export function conjunctsFitting(nodes: Conjuncts, value: Json, fits: (node: SchemaNode) => boolean): SchemaNode[] {
  return conjunctsOf(nodes, (node) => [
    ...UNIONS.flatMap((keyword) => node.list(keyword).find(fits) ?? []),
    ...childrenOf([node], "if").flatMap((condition) => childrenOf([node], fits(condition) ? "then" : "else")),
    ...[...node.members("dependentSchemas")].flatMap(([key, it]) => (member(value, key) === undefined ? [] : it)),
  ]);
}

/** The schemas that may describe the same value as this one, whichever branches are taken. `if` and `not` only ask. */
export const possibleSchemas = memoized(
  (start: SchemaNode): Conjuncts => [
    ...reachable([start], undefined, (node) => subschemasFor(node, "value", "if", "not")),
  ],
);

/** A condition on a value: it fits a schema, it fails one, or it has a member. */
export type Guard = { fits: SchemaNode } | { fails: SchemaNode } | { has: string };

/** The subschemas that a valid value fits too, each with its condition. What they evaluate, `unevaluated*` passes over. */
export function guardedSubschemas(node: SchemaNode): [SchemaNode, Guard?][] {
  const found = basesOf(node).map((base): [SchemaNode, Guard?] => [base]);
  for (const branch of branchesOf(node)) found.push([branch, { fits: branch }]);
  for (const [name, schema] of node.members("dependentSchemas")) found.push([schema, { has: name }]);
  for (const condition of childrenOf([node], "if")) {
    const met = { fits: condition };
    for (const schema of childrenOf([node], "if", "then")) found.push([schema, met]);
    for (const schema of childrenOf([node], "else")) found.push([schema, { fails: condition }]);
  }
  return found;
}
