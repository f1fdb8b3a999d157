import { cached, memoized, once } from "../../cache.js";
import { type Json, stringsOf } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";
import type { ActiveContext, TermDefinition } from "../../rdf/jsonld/active-context.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, possibleSchemas, subschemasFor } from "../../schema/query/in-place.js";
import { declarationsOf, declaredNames, requiredOf } from "../../schema/query/members.js";
import { constantsOf } from "../../schema/query/values.js";
import { reachable } from "../../schema/walk.js";
import type { Meanings } from "../meanings.js";

/** The way from an object to the values of one property: its key, after any `@nest` keys. */
export interface Route {
  keys: string[];
  /** Whether the schema names it. */
  isDeclared: boolean;
  slot: Slot;
}

/** JSON-LD reads a value and a list of values alike, so the schemas of the items count too. */
const withItems = memoized(
  (start: SchemaNode): Conjuncts => [
    ...reachable([start], undefined, (node) => [...possibleSchemas(node), ...subschemasFor(node, "items")]),
  ],
);

const spellingsIn = memoized((_: ActiveContext) => new Map<string, string[]>());
const termsOf = memoized((context: ActiveContext) => [...context.allTerms()]);

function spellings(context: ActiveContext, iri: string, takesTerms: boolean): string[] {
  const compact = termsOf(context).flatMap(([name, term]) => {
    if (!term.iri || term.isReverse || !iri.startsWith(term.iri)) return [];
    return term.iri === iri ? name : `${name}:${iri.slice(term.iri.length)}`;
  });
  const short = context.vocab !== undefined && iri.startsWith(context.vocab) ? [iri.slice(context.vocab.length)] : [];
  const expands = (text: string): boolean => (takesTerms ? context.expandName(text) : context.expandId(text)) === iri;
  return [...new Set([...short, ...compact, iri])].filter(expands).sort((a, b) => a.length - b.length);
}

/** A place for one value in a record: how JSON-LD reads it, and what the schema calls the things in it. */
export class Slot {
  readonly schemas: Conjuncts;
  private readonly routes = new Map<string, Route[]>();

  /**
   * @param outer what names mean here, before the value's own classes apply their contexts
   * @param term the definition of the key that leads here
   * @param holdsClasses whether that key is `@type`
   */
  constructor(
    declarations: Conjuncts,
    readonly outer: Meanings,
    readonly term?: TermDefinition,
    readonly holdsClasses = false,
  ) {
    this.schemas = [...new Set(declarations.flatMap(withItems))];
  }

  readonly names = once(() => [...new Set([...declaredNames(this.schemas), ...requiredOf(this.schemas)])]);

  /** The texts that `const` and `enum` name for the value itself. */
  readonly texts = once(() => stringsOf(this.schemas.flatMap((it): Json[] => constantsOf([it]) ?? [])));

  /** The names that the schema gives for the classes of an object here. */
  readonly classNames = once(() => {
    const declarations = this.keysOf("@type").flatMap((key) => declarationsOf(this.schemas, key));
    return declarations.length > 0 ? new Slot(declarations, this.outer).texts() : [];
  });

  /** Most classes bring no context, and the places that differ only in those share their meanings. */
  readonly meanings = once(() => {
    const scoped = this.classNames().filter((it) => this.outer.context.term(it)?.scoped !== undefined);
    return scoped.length > 0 ? this.outer.inside(scoped) : this.outer;
  });

  /** The keys that stand for a keyword: those that the schema names, or else the keyword itself. */
  keysOf(keyword: string): string[] {
    const declared = this.names().filter((name) => this.outer.keywordOf(name) === keyword);
    return declared.length > 0 ? declared : [keyword];
  }

  member(key: string): Slot {
    const holdsClasses = this.outer.keywordOf(key) === "@type";
    const here = holdsClasses ? this.outer : this.meanings();
    return new Slot(declarationsOf(this.schemas, key), here.below(key), here.context.term(key), holdsClasses);
  }

  /** The ways to write an IRI here, the shortest first. A term serves for a property or a class, but not in `@id`. */
  spellingsOf(iri: string, takesTerms: boolean): string[] {
    const { context } = this.meanings();
    return cached(spellingsIn(context), `${takesTerms} ${iri}`, () => spellings(context, iri, takesTerms));
  }

  /** How an object here gives a property: by the schema's names, or else by one that the context would read. */
  routesOf(iri: string): Route[] {
    return cached(this.routes, iri, () => {
      const declared = this.declaredRoutes(iri, 0);
      const other = declared.length > 0 ? [] : iri === TYPE ? ["@type"] : this.spellingsOf(iri, true).slice(0, 1);
      return [...declared, ...other.map((key) => ({ keys: [key], isDeclared: false, slot: this.member(key) }))];
    });
  }

  /** Cheaper than `routesOf`, which makes up a key. */
  declaredRoutesOf(iri: string): Route[] {
    return this.namedIris().has(iri) || this.namedIris().has("@nest")
      ? this.routesOf(iri).filter((it) => it.isDeclared)
      : [];
  }

  private readonly namedIris = once(() => {
    const { context } = this.meanings();
    return new Set(this.names().map((key) => context.expandName(key)?.replace(/^@type$/, TYPE)));
  });

  private declaredRoutes(iri: string, depth: number): Route[] {
    const here = this.meanings();
    return this.names().flatMap((key): Route[] => {
      const keyword = here.keywordOf(key);
      if (keyword === "@nest" && depth < 3) {
        const nested = this.member(key).declaredRoutes(iri, depth + 1);
        return nested.map((it) => ({ ...it, keys: [key, ...it.keys] }));
      }
      const isMeant = keyword ? keyword === "@type" && iri === TYPE : here.context.expandName(key) === iri;
      return isMeant && !here.context.term(key)?.isReverse
        ? [{ keys: [key], isDeclared: true, slot: this.member(key) }]
        : [];
    });
  }
}
