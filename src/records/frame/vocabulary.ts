// The terms that a profile's records are written in, and the `@context` that each record gets.
import { cached } from "../../cache.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom, stringsOf } from "../../json/value.js";
import { ActiveContext } from "../../rdf/jsonld/active-context.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { constantsOf } from "../../schema/query/values.js";
import type { Expectation } from "./expectation.js";
import { NO_BASE } from "./relative-iris.js";
import { Scope } from "./scope.js";

/** How a `@context` may be written: its terms as an object, as that in a list, or not at all. */
export type ContextForm = { write(terms: JsonObject): Json | undefined; isInline: boolean };

const MAX_VARIANTS = 200;

export const prefixOf = (text: string): string => text.slice(0, Math.max(0, text.indexOf(":")));

/** The terms that the schema of `@context` fixes. */
export function demandedTerms(context: Expectation): JsonObject {
  const holders = [
    context,
    ...context.arrays.flatMap((it) => [it.item(0), it.item(1), ...it.contained.map((rule) => it.item(1).and(rule))]),
  ].flatMap((it) => it.cases(({ types }) => types.has("object")).slice(0, 1));
  return objectFrom(
    holders.flatMap((holder) => [
      ...(constantsOf(holder.schemas)?.slice(0, 1).filter(isObject).flatMap(entriesOf) ?? []),
      ...declaredNames(holder.schemas).flatMap(
        (name) =>
          constantsOf(holder.member(name).schemas)
            ?.slice(0, 1)
            .map((value) => [name, value] as const) ?? [],
      ),
    ]),
  );
}

/** The addresses that the schema of `@context` names. */
export function demandedAddresses(context: Expectation): string[] {
  const inArrays = context.arrays.flatMap((it) => [it.item(0), ...it.contained.map((rule) => it.item(1).and(rule))]);
  const texts = [context, ...inArrays].flatMap((it) => [
    ...it.texts.slice(0, 1),
    ...stringsOf(constantsOf(it.schemas)?.[0]),
  ]);
  return [...new Set(texts)];
}

/** The first form that the schema of the record accepts. One that needs no network is preferred. */
export function contextForm(root: Expectation, terms: JsonObject): ContextForm {
  const expected = root.member("@context");
  const isSealed =
    root.schemas.some((it) => it.child("unevaluatedProperties")?.core.always === false) &&
    !declaredNames(root.possible).includes("@context");
  if (expected.types.size === 0 || isSealed) return { write: () => undefined, isInline: false };
  const addresses = demandedAddresses(expected);
  const own: ContextForm = { write: (it) => it, isInline: true };
  const forms: ContextForm[] = [
    own,
    { write: (it) => [it], isInline: true },
    { write: (it) => [...addresses, it], isInline: true },
    ...[...(constantsOf(expected.schemas) ?? []), ...addresses, ...(addresses.length > 0 ? [addresses] : [])].map(
      (value) => ({ write: () => value, isInline: false }),
    ),
  ];
  const needed = objectFrom(entriesOf(terms).filter(([name]) => requiredOf(expected.possible).includes(name)));
  const isAccepted = ({ write }: ContextForm): boolean =>
    [terms, needed].some((it) => expected.accepts(write(it) ?? null));
  return (
    forms.find(isAccepted) ??
    (expected.types.has("object") || root.requiresContext ? own : { write: () => undefined, isInline: false })
  );
}

/** Other processors take a term with a map for a prefix only if it says so. */
function asPrefix(name: string, definition: Json): Json {
  const isNamespace =
    isObject(definition) && /[:/?#[\]@]$/.test(stringsOf(definition["@id"])[0] ?? "") && !/[:/]/.test(name);
  return isNamespace && definition["@prefix"] === undefined ? { ...definition, "@prefix": true } : definition;
}

export class Vocabulary {
  readonly scope: Scope;
  /** The predicates that `@reverse` terms stand for, in any scope. */
  readonly reversed = new Set<string>();
  private readonly terms: Map<string, Json>;
  private readonly needs = new Map<string, string[]>();
  /** The first characters of the terms, which rule most texts out. */
  private readonly initials: Set<number>;
  private readonly variants = new Map<string, Vocabulary>();

  /** @param always the terms that every record's context holds */
  constructor(
    terms: Iterable<readonly [string, Json]>,
    private readonly always: readonly string[],
  ) {
    this.terms = new Map([...terms].map(([name, definition]) => [name, asPrefix(name, definition)]));
    this.initials = new Set([...this.terms.keys()].map((name) => name.charCodeAt(0)));
    const local = objectFrom(this.terms);
    this.scope = new Scope(new ActiveContext(NO_BASE).derive(local, local, "embedded", () => []));
    const visit = (context: Json | undefined): void => {
      for (const definition of [context].flat().filter(isObject).flatMap(Object.values)) {
        for (const name of stringsOf(member(definition, "@reverse")))
          this.reversed.add(this.scope.context.expandName(name) ?? name);
        visit(member(definition, "@context"));
      }
    };
    visit(local);
  }

  definitionOf(name: string): Json | undefined {
    return this.terms.get(name);
  }

  /** Whether some term's IRI starts so. */
  uses(namespace: string): boolean {
    return JSON.stringify([...this.terms.values()]).includes(`"${namespace}`);
  }

  /** This, with some terms defined otherwise and those set to undefined left out. */
  with(changes: ReadonlyMap<string, Json | undefined>): Vocabulary {
    if (changes.size === 0) return this;
    if (this.variants.size > MAX_VARIANTS) this.variants.clear();
    return cached(this.variants, JSON.stringify([...changes]), () => {
      const terms = [...new Map([...this.terms, ...changes])];
      return new Vocabulary(
        terms.filter((it): it is [string, Json] => it[1] !== undefined),
        this.always,
      );
    });
  }

  private addTermsIn(value: Json | undefined, found: Set<string>, keys = new Set<string>()): void {
    if (typeof value === "string") {
      if (!this.initials.has(value.charCodeAt(0))) return;
      if (this.terms.has(value)) found.add(value);
      if (this.terms.has(prefixOf(value))) found.add(prefixOf(value));
    } else if (Array.isArray(value)) for (const item of value) this.addTermsIn(item, found, keys);
    else if (isObject(value)) {
      for (const key of Object.keys(value)) {
        if (!keys.has(key)) {
          keys.add(key);
          this.addTermsIn(key, found, keys);
        }
        this.addTermsIn(value[key], found, keys);
      }
    }
  }

  /** The definitions that a record needs to be read by itself. */
  contextFor(record: JsonObject): JsonObject {
    const found = new Set(this.always);
    for (const name of this.terms.keys()) if (name[0] === "@") found.add(name);
    this.addTermsIn(record, found);
    for (const name of found) {
      const needs = cached(this.needs, name, () => {
        const inner = new Set([prefixOf(name)]);
        this.addTermsIn(this.terms.get(name), inner);
        return [...inner];
      });
      for (const other of needs) found.add(other);
    }
    const needed = [...this.terms].filter(([name]) => found.has(name));
    // Prefixes and plain terms are the same in JSON-LD 1.0.
    const isSimple = needed.every(([, definition]) => !isObject(definition)) && !this.always.includes("@version");
    return objectFrom(isSimple ? needed.filter(([name]) => name !== "@version") : needed);
  }
}
