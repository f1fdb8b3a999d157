import type { SchemaNode } from "../../schema/node.js";
import { type Guard, guardedSubschemas } from "../../schema/query/in-place.js";
import { declaredNames, evaluatesAll } from "../../schema/query/members.js";
import { type Formula, type Logic, TRUE } from "./formula.js";
import { holds } from "./holds.js";

/** What is needed of the translator, which calls this file. */
interface Reader {
  logic: Logic;
  of(schema: SchemaNode | undefined): Formula;
  spell(schema: SchemaNode | undefined): Formula;
  patternsOf(node: SchemaNode): [Formula, SchemaNode][];
}

/** A schema that applies to the same value, and when what it evaluates counts. */
interface Source {
  node: SchemaNode;
  guard: Formula;
}

const MAX_SOURCES = 2000;
/** Each doubles the formula. */
const MAX_GUARDS = 10;

/** Given that `root` accepts the value. Undefined where there are too many, as with a choice that holds itself. */
function sourcesOf(reader: Reader, root: SchemaNode): Source[] | undefined {
  const { logic } = reader;
  const formulaOf = (guard: Guard): Formula =>
    "has" in guard
      ? logic.member(guard.has)
      : "fits" in guard
        ? reader.spell(guard.fits)
        : reader.spell(guard.fails).not;
  const sources: Source[] = [{ node: root, guard: TRUE }];
  for (const { node, guard } of sources) {
    if (sources.length > MAX_SOURCES) return undefined;
    for (const [inner, when] of guardedSubschemas(node))
      sources.push({ node: inner, guard: logic.all([guard, when ? formulaOf(when) : TRUE]) });
  }
  return sources;
}

/** More sources only ever excuse more, so it is enough that the rest is right for some of those whose guards hold. */
function forSomeGuards(logic: Logic, sources: Source[], rest: (nodes: SchemaNode[]) => Formula): Formula | undefined {
  const guards = [...new Set(sources.map(({ guard }) => guard))].filter((guard) => guard !== TRUE);
  if (guards.length > MAX_GUARDS) return undefined;
  const subsets = [[TRUE]];
  for (const guard of guards) subsets.push(...subsets.map((it) => [...it, guard]));
  const nodesOf = (subset: Formula[]): SchemaNode[] =>
    sources.flatMap((it) => (subset.includes(it.guard) ? it.node : []));
  return logic.any(subsets.map((subset) => logic.all([...subset, rest(nodesOf(subset))])));
}

export function unevaluatedProperties(reader: Reader, root: SchemaNode): Formula | undefined {
  const { logic } = reader;
  const wrong = reader.of(root.child("unevaluatedProperties")).not;
  const sources = sourcesOf(reader, root);
  if (!sources) return undefined;
  const takesAll = (node: SchemaNode): boolean => evaluatesAll(node, root, "unevaluatedProperties");
  const patternsOf = (node: SchemaNode): Formula[] => reader.patternsOf(node).map(([names]) => names);
  const takes = (node: SchemaNode, key: string): boolean =>
    node.members("properties").has(key) || patternsOf(node).some((names) => holds(names, key));
  const guardsWhere = (test: (node: SchemaNode) => boolean): Formula[] =>
    sources.flatMap(({ node, guard }) => (test(node) ? guard : []));

  const keys = declaredNames(sources.map(({ node }) => node));
  const named = keys.map((key) => logic.any([logic.member(key, wrong).not, ...guardsWhere((it) => takes(it, key))]));
  const others = forSomeGuards(
    logic,
    sources.filter(({ node }) => node.has("patternProperties")),
    (nodes) => logic.someMember(logic.any([logic.among(keys), ...nodes.flatMap(patternsOf)]).not, wrong).not,
  );
  return others && logic.any([logic.all([...named, others]), ...guardsWhere(takesAll)]);
}

export function unevaluatedItems(reader: Reader, root: SchemaNode): Formula | undefined {
  const { logic } = reader;
  const sources = sourcesOf(reader, root);
  if (!sources) return undefined;
  const rest = forSomeGuards(
    logic,
    sources.filter(({ node }) => node.has("prefixItems") || node.has("contains")),
    (nodes) => {
      const excuses = [root.child("unevaluatedItems"), ...nodes.flatMap((node) => node.child("contains") ?? [])];
      const from = Math.max(0, ...nodes.map((node) => node.list("prefixItems").length));
      return logic.someItems(from, 1, logic.any(excuses.map((it) => reader.of(it))).not).not;
    },
  );
  const takingAll = sources.filter(({ node }) => evaluatesAll(node, root, "unevaluatedItems"));
  return rest && logic.any([rest, ...takingAll.map(({ guard }) => guard)]);
}
