import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { entriesOf, type Json, type JsonObject, jsonEqual, objectFrom } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import { type Definition, HOLD_IRIS, isBound, mergeTerms, NO_TERMS, type Terms, writeTerms } from "./definitions.js";

const MAX_DEFINITIONS = 1_000_000;

/** Whether a definition says nothing that another does not. */
function isWithin(inner: Definition, outer: Definition | undefined): boolean {
  if (inner === outer) return true;
  if (!outer || !jsonEqual(inner.keywords, outer.keywords)) return false;
  return [...(inner.scoped ?? [])].every(([name, it]) => isWithin(it, outer.scoped?.get(name)));
}

/** A context scoped to a `@nest` term serves the level of that term. */
function withNestsOpened(terms: Terms): Terms {
  const nests = [...terms].filter(([, { keywords, scoped }]) => keywords["@id"] === "@nest" && scoped?.size);
  if (nests.length === 0) return terms;
  const bare = new Map([...terms, ...nests.map(([name, { keywords }]) => [name, { keywords }] as const)]);
  return withNestsOpened(nests.reduce((all: Terms, [, { scoped }]) => mergeTerms(all, scoped as Terms), bare));
}

class Tidier {
  private visited = 0;

  /** @param scopes the enclosing contexts, the innermost first */
  prune(given: Terms, scopes: Terms[]): Terms {
    const enclosing = (name: string): Definition | undefined => scopes.find((it) => it.has(name))?.get(name);
    const opened = withNestsOpened(given);
    this.visited += opened.size;
    if (this.visited > MAX_DEFINITIONS)
      throw new BblocksError(error("limit-exceeded", `its context would have over ${MAX_DEFINITIONS} definitions`));
    const hasVocab = (opened.get("@vocab") ?? enclosing("@vocab"))?.keywords["@id"] != null;
    const terms = new Map(
      [...opened].filter(
        ([name, it]) =>
          (isBound(it) || name.includes(":") || (hasVocab && !isBound(enclosing(name)))) &&
          !isWithin(it, enclosing(name)),
      ),
    );
    const pruned = new Map<string, Definition>();
    for (const [name, { keywords, scoped }] of terms) {
      const definition = { keywords, scoped: scoped?.size ? this.prune(scoped, [terms, ...scopes]) : NO_TERMS };
      const isEmpty = definition.scoped.size + Object.keys(keywords).length === 0;
      if (!isEmpty && !isWithin(definition, enclosing(name))) pruned.set(name, definition);
    }
    return pruned;
  }
}

function shortened(terms: Terms, prefixes: Terms, isTop: boolean): Terms {
  // A scope may give a prefix's name another meaning.
  const usable = isTop ? prefixes : new Map([...prefixes].filter(([name]) => !terms.has(name)));
  const shorten = (iri: Json): Json => {
    for (const [name, { keywords }] of typeof iri === "string" ? usable : []) {
      const namespace = String(keywords["@id"]);
      const local = (iri as string).startsWith(namespace) ? (iri as string).slice(namespace.length) : "";
      if (local !== "" && !local.startsWith("//") && /[#/:?@[\]]$/.test(namespace)) return `${name}:${local}`;
    }
    return iri;
  };
  const shortenOne = ({ keywords, scoped }: Definition): Definition => ({
    keywords: objectFrom(entriesOf(keywords).map(([key, it]) => [key, HOLD_IRIS.includes(key) ? shorten(it) : it])),
    scoped: scoped && shortened(scoped, usable, false),
  });
  return new Map([...terms].map(([name, it]) => [name, isReserved(name) ? it : shortenOne(it)]));
}

/** Assembled terms as a context, without what says nothing or repeats an enclosing context. Undefined if that is all. */
export function tidyContext(terms: Terms, prefixes: Terms): JsonObject | undefined {
  const pruned = new Tidier().prune(new Tidier().prune(terms, []), []);
  if (pruned.size === 0) return undefined;
  return objectFrom([...entriesOf(writeTerms(shortened(pruned, prefixes, true))), ["@version", 1.1]]);
}
