import { once } from "../../cache.js";
import { quoted } from "../../instance/sketch.js";
import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import type { ActiveContext, RemoteContexts } from "../../rdf/jsonld/active-context.js";
import { type ContextFlaw, type Home, homeOf } from "../../rdf/jsonld/context-flaws.js";
import { readsAlike, type TermDefinition } from "../../rdf/jsonld/define-terms.js";
import { type Terms, writeTerms } from "./definitions.js";

/** A flaw of a written context, which the assembled one may make up for. */
export interface WrittenFlaw extends ContextFlaw {
  /** It is no flaw if the assembled context has this name: in the scope of that property, or else anywhere. */
  unlessKept?: { name: string; property?: string };
}

/** One context: the whole, or that scoped to a term. */
interface Level {
  parts: Json[];
  /** As JSON-LD reads it. */
  standard: ActiveContext;
  outer: ActiveContext;
  /** With each list of maps merged into one. */
  merged(): ActiveContext | undefined;
  property?: string;
  home?: Home;
  /** Under a `@nest` term: the context that its terms move up into, and those that have moved. */
  lifted?: { into: ActiveContext; terms: Map<string, TermDefinition> };
}

const AS_PIPELINE = "as in the OGC pipeline";

/** Finds what a context says that no annotation of a schema can hold. The pipeline loses the same. */
class LossFinder {
  readonly losses: WrittenFlaw[] = [];
  private readonly seen = new Set<Json>();

  constructor(private readonly remote: RemoteContexts) {}

  private lose(what: string, home: Home | undefined, more?: Partial<WrittenFlaw>): void {
    this.losses.push({ message: `${what}, ${AS_PIPELINE}`, home, isAccepted: true, ...more });
  }

  private flattened(parts: Json[], chain: string[] = []): Json[] {
    const behind = (url: Json | undefined): Json[] =>
      typeof url !== "string" || chain.includes(url) ? [] : this.flattened(this.remote(url), [...chain, url]);
    return parts.flatMap((part) =>
      typeof part === "string" ? behind(part) : [...behind(member(part, "@import")), part],
    );
  }

  visit(level: Level): void {
    const parts = this.flattened(level.parts);
    const maps = parts.filter(isObject);
    const holderOf = (name: string): JsonObject | undefined => maps.findLast((it) => Object.hasOwn(it, name));
    if (level.property !== undefined && parts.includes(null)) {
      const what = `the null context scoped to ${quoted(level.property)} is left out, so the outer terms apply there`;
      this.lose(what, level.home, { hint: "define each of those terms as null there" });
    }
    for (const name of ["@language", "@direction", "@propagate", "@protected"])
      this.setting(level, name, holderOf(name));
    for (const name of ["base", "vocab"] as const) this.start(level, name, holderOf(`@${name}`), maps.length > 1);
    const lifted = level.lifted ?? { into: level.standard, terms: new Map() };
    for (const [name, term] of level.standard.ownTerms) {
      const holder = holderOf(name);
      if (!holder || name === "@type") continue;
      this.term(level, name, term, holder, maps.length > 1);
      if (term.scoped === undefined || this.seen.has(term.scoped)) continue;
      this.seen.add(term.scoped);
      const inside = (outer: ActiveContext | undefined, it: TermDefinition | undefined): ActiveContext | undefined =>
        it?.scoped === undefined ? outer : outer?.derive(it, it.scoped, "property", this.remote);
      this.visit({
        parts: [term.scoped].flat(),
        standard: inside(level.standard, term) as ActiveContext,
        outer: level.standard,
        merged: once(() => inside(level.merged(), level.merged()?.term(name))),
        property: name,
        home: homeOf(holder, name, "@context"),
        lifted: term.iri === "@nest" ? lifted : undefined,
      });
    }
  }

  private setting({ property }: Level, name: string, holder: JsonObject | undefined): void {
    const value = holder?.[name];
    const isIdle =
      name === "@propagate"
        ? value === true
        : name === "@protected"
          ? !value || property !== undefined
          : value === null && property === undefined;
    if (!holder || isIdle) return;
    this.lose(`"${name}" for a whole context is left out of the assembled one`, homeOf(holder, name), {
      hint: name === "@propagate" ? undefined : "give it in the definition of each term",
      unlessKept: property === undefined ? undefined : { name, property },
    });
  }

  /** `@base` and `@vocab`, with which IRIs start. */
  private start(level: Level, name: "base" | "vocab", holder: JsonObject | undefined, isList: boolean): void {
    if (!holder) return;
    const [iri, home] = [level.standard[name], homeOf(holder, `@${name}`)];
    if (isList && iri !== level.merged()?.[name])
      this.lose(`"@${name}" replaces the earlier one and is not resolved against it`, home, { hint: `write ${iri}` });
    else if (level.lifted && iri !== level.lifted.into[name])
      this.lose(`"@${name}" moves up out of its @nest, and so applies to the keys beside that too`, home);
  }

  private term(level: Level, name: string, term: TermDefinition, holder: JsonObject, isList: boolean): void {
    const [written, home, { lifted, property }] = [holder[name], homeOf(holder, name), level];
    const merged = isList ? level.merged()?.term(name) : undefined;
    if (merged && (!readsAlike(term, merged) || (term.scoped === undefined && merged.scoped !== undefined))) {
      const what = `the term ${quoted(name)} is read otherwise once this list of contexts is merged into one`;
      this.lose(what, home, { hint: "define each term and each prefix once" });
    }
    const isBare = isObject(written) && !("@id" in written || "@reverse" in written) && !name.includes(":");
    if (isBare && term.iri && (Object.keys(written).length === 0 || level.outer.term(name))) {
      const what = `the term ${quoted(name)} has no "@id" of its own, and is left out of the assembled context`;
      this.lose(what, home, { hint: `give it "@id": "${term.iri}"`, unlessKept: { name, property } });
    }
    const other = lifted && (lifted.terms.get(name) ?? lifted.into.term(name));
    if (other && !readsAlike(term, other)) {
      const what = `the term ${quoted(name)} moves up out of its @nest, where it has another meaning: only one is kept`;
      this.lose(what, home);
    }
    lifted?.terms.set(name, term);
  }
}

/**
 * What assembling loses of a block's written contexts.
 * @param standard `outer` with `parts` applied
 * @param terms the same parts, merged
 */
export function lossesOf(
  parts: Json[],
  outer: ActiveContext,
  standard: ActiveContext,
  terms: Terms,
  remote: RemoteContexts,
): WrittenFlaw[] {
  const finder = new LossFinder(remote);
  const merged = once(() => outer.derive(terms, writeTerms(terms), "embedded", remote));
  finder.visit({ parts, standard, outer, merged });
  return finder.losses;
}
