import { groupedBy, memoized } from "../../../cache.js";
import type { Meanings } from "../../../model/meanings.js";
import { Slot } from "../../../model/refusals/slot.js";
import type { ActiveContext } from "../../../rdf/jsonld/active-context.js";
import { type Conjuncts, conjunctsOf } from "../../../schema/query/in-place.js";
import { isForbidden, requiredOf } from "../../../schema/query/members.js";
import { classesOf } from "../../../schema/query/values.js";

/** What the keys of one object mean. */
export interface Scope {
  /** Before the contexts of its classes. */
  outer: Meanings;
  here: Meanings;
  /** The keys whose meaning depends on which class a record gives the object. */
  unsure: Set<string>;
  /** The properties that more than one key can give. What the schema says of one key need not hold of all their values. */
  shared: Set<string>;
  /** Whether a branch of its schema has `@value`, beside which `@type` is a datatype. */
  mayBeLiteral: boolean;
  /** Whether a branch has `@list`, whose items are read as the key that leads here says. */
  mayBeList: boolean;
  /** Equal for scopes in which each key means the same. */
  signature: string;
}

const definitionOf = (context: ActiveContext, name: string): string =>
  JSON.stringify([context.expandName(name), { ...context.term(name), rank: 0 }, context.language]);

const signatureOf = memoized((context: ActiveContext): string => {
  const terms = [...context.allTerms().keys()].sort().map((name) => name + definitionOf(context, name));
  return [
    context.vocab,
    context.base,
    context.language,
    ...terms,
    context.previous && signatureOf(context.previous),
  ].join();
});

/** The keys of an object, with those under its `@nest` keys, each as often as the schema has it. */
export function keysOf(slot: Slot, depth = 0): string[] {
  const isNest = (key: string): boolean => depth < 3 && slot.outer.keywordOf(key) === "@nest";
  return slot.names().flatMap((key) => (isNest(key) ? keysOf(slot.member(key), depth + 1) : key));
}

export function scopeOf(schemas: Conjuncts, outer: Meanings): Scope {
  const [slot, all] = [new Slot(schemas, outer), conjunctsOf(schemas)];
  const scoped = slot.classNames().filter((it) => outer.context.term(it)?.scoped !== undefined);
  const isTyped = slot.keysOf("@type").some((key) => requiredOf(all).includes(key));
  const named = slot.keysOf("@type").includes("@type") ? classesOf(all) : [slot.classNames()];
  const forced = scoped.filter((name) => isTyped && named.some((it) => it.length === 1 && it[0] === name));
  const here = outer.inside(forced);
  const others = scoped.filter((it) => !forced.includes(it)).map((it) => outer.inside([...forced, it].sort()));
  const keys = keysOf(slot);
  const unsure = keys.filter((key) =>
    others.some(({ context }) => definitionOf(context, key) !== definitionOf(here.context, key)),
  );
  const terms = [...here.context.allTerms()].filter(
    ([name, it]) => it.isReverse || !(keys.includes(name) || isForbidden(all, name)),
  );
  const ways = groupedBy([...keys, ...terms.map(([name]) => name)], (key) => here.iriOf(key) ?? "");
  const shared = [...ways].flatMap(([iri, names]) => (iri && names.length > 1 ? iri : []));
  const mayBeLiteral = keys.some((it) => outer.keywordOf(it) === "@value");
  return {
    mayBeLiteral,
    mayBeList: keys.some((it) => outer.keywordOf(it) === "@list"),
    outer,
    here,
    unsure: new Set(unsure),
    shared: new Set(shared),
    signature: [signatureOf(here.context), mayBeLiteral, ...unsure, ...shared].join(),
  };
}
