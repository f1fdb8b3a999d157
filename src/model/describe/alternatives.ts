import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { expand } from "../../schema/merge/parts.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, facetsOf, UNIONS, type Union, unionsOf } from "../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf } from "../../schema/query/members.js";
import { classesOf, impliedTypes, statedTypes } from "../../schema/query/values.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { keyOf } from "./description.js";
import { mayBe } from "./satisfiable.js";

const MAX_ALTERNATIVES = 20_000;

/** One way to satisfy a schema: a branch of each of its unions, with what stands beside them. */
export interface Alternative {
  facets: Conjuncts;
  /** The named schemas that it is, or extends. */
  types: readonly SchemaNode[];
  /** The unions among the facets' that only say which members an object needs. */
  refinements: readonly Union[];
}

/** The types that a schema refers to, without those that these build on. */
function typesOf(node: SchemaNode): SchemaNode[] {
  if (node.isAlias) return [node.core];
  const merged = node.mergedTypes.filter((type) => !type.isAlias);
  const inner = new Set(merged.flatMap((type) => expand([type]).parts.filter((part) => part !== type)));
  const residual = node.list("allOf").filter((part) => part.isAlias);
  return [...merged.filter((type) => !inner.has(type)), ...residual.map(({ core }) => core)];
}

/** Whether a branch speaks of the members of the object around it, rather than being a type in its own right. */
function refines(branch: SchemaNode, holderHasProperties: boolean, within: readonly SchemaNode[] = []): boolean {
  if (within.includes(branch)) return false;
  const facets = facetsOf([branch]);
  if ((statedTypes(facets) ?? impliedTypes(facets)).some((type) => type !== "object")) return false;
  const nested = unionsOf(facets).flatMap(({ branches }) => branches);
  if (nested.some((inner) => inner.isAlias || !refines(inner, holderHasProperties, [...within, branch]))) return false;
  const names = declaredNames(facets);
  return names.length === 0 || (holderHasProperties && typesOf(branch).length === 0 && !names.includes("@type"));
}

function isPossible({ facets }: Alternative): boolean {
  const types = statedTypes(facets);
  if (types?.join() === "object") return !requiredOf(facets).some((name) => isForbidden(facets, name));
  return types?.length !== 0;
}

/** Where none is left, all stay: their rows show the author what rules them out. */
function satisfiable(all: Alternative[]): Alternative[] {
  if (all.length < 2) return all;
  const kept = all.filter(({ facets }) => {
    const types = statedTypes(facets) ?? impliedTypes(facets);
    return types.length === 0 || types.some((type) => mayBe(type, facets));
  });
  return kept.length > 0 ? kept : all;
}

function isAkin(a: Alternative, b: Alternative): boolean {
  if (a.types.some(({ origin }) => b.types.some((type) => type.origin === origin))) return true;
  const classes = classesOf(a.facets).flat();
  return classesOf(b.facets).some((names) => names.some((name) => classes.includes(name)));
}

/** `@type` may name two classes at once, but where two unions list the same classes, like is meant to go with like. */
function partnersOf(chosen: Alternative, rivals: Alternative[], branches: Alternative[]): Alternative[] {
  if (rivals.length === 1 || classesOf(chosen.facets).length === 0) return branches;
  const partners = branches.filter((it) => isAkin(chosen, it) || !rivals.some((rival) => isAkin(rival, it)));
  return partners.length > 0 ? partners : branches;
}

function joined(a: Alternative, b: Alternative): Alternative {
  return {
    facets: [...new Set([...a.facets, ...b.facets])],
    types: [...new Set([...a.types, ...b.types])],
    refinements: [...new Set([...a.refinements, ...b.refinements])],
  };
}

function distinctAlternatives(all: Alternative[]): Alternative[] {
  return [...new Map(all.map((alternative) => [keyOf(alternative.facets), alternative])).values()];
}

const known = new WeakMap<SchemaNode, Map<string, Alternative[]>>();

function distribute(all: Conjuncts, keepsAll: boolean): Alternative[] {
  const hasProperties = declaredNames(all).length > 0;
  const unions = unionsOf(all);
  const refinements = unions.filter(({ branches }) => branches.every((branch) => refines(branch, hasProperties)));
  const saysMore = (facet: SchemaNode): boolean =>
    facet.always === false || constraintsOf(facet).some((name) => !["allOf", ...UNIONS].includes(name));
  let found = [{ facets: all.filter(saysMore), types: [], refinements }].filter(isPossible) as Alternative[];
  for (const union of unions.filter((it) => !refinements.includes(it))) {
    const branches = distinctAlternatives(union.branches.flatMap((branch) => alternativesOf([branch], keepsAll)));
    if (found.length * branches.length > MAX_ALTERNATIVES) {
      const message = `its unions combine in over ${MAX_ALTERNATIVES} ways, too many to describe`;
      throw new BblocksError(error("limit-exceeded", message, all[0]?.place()));
    }
    const pairs = found.flatMap((chosen) =>
      partnersOf(chosen, found, branches).map((branch) => joined(chosen, branch)),
    );
    found = distinctAlternatives(pairs.filter(isPossible));
    if (!keepsAll) found = satisfiable(found);
  }
  return found;
}

/**
 * The ways to satisfy all of these schemas of a merged graph.
 * @param keepsAll also the combinations whose members contradict each other
 */
export function alternativesOf(nodes: readonly SchemaNode[], keepsAll = false): Alternative[] {
  const facets = facetsOf(nodes);
  const [first] = facets;
  if (!first) return [{ facets, types: [], refinements: [] }];
  const byKey = known.get(first) ?? new Map<string, Alternative[]>();
  const key = `${keepsAll} ${keyOf(facets)}`;
  let found = byKey.get(key);
  if (!found) {
    // A union that leads back to itself adds no way of its own.
    known.set(first, byKey.set(key, []));
    try {
      found = distribute(facets, keepsAll);
    } finally {
      byKey.delete(key);
    }
    byKey.set(key, found);
  }
  const types = [...new Set(nodes.flatMap(typesOf))];
  return found.map((alternative) => (alternative.types.length > 0 ? alternative : { ...alternative, types }));
}
