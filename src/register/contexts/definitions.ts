import { cached, memoized } from "../../cache.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";

export const ANNOTATION = "x-jsonld-";
export const EXTRA_TERMS = "x-jsonld-extra-terms";
export const PREFIXES = "x-jsonld-prefixes";
/** The keywords of a definition whose values are IRIs. */
export const HOLD_IRIS = ["@id", "@type", "@index", "@reverse"];

/** One term. Contexts share these, so none changes once it is made. */
export interface Definition {
  /** `@id`, `@type` and so on, but not `@context`. For `@base` and `@vocab`, `@id` holds the value. */
  readonly keywords: JsonObject;
  readonly scoped?: Terms;
}

export type Terms = ReadonlyMap<string, Definition>;

export const NO_TERMS: Terms = new Map();

export const standingFor = (iri: Json): Definition => ({ keywords: { "@id": iri } });

export function isBound(definition: Definition | undefined): boolean {
  return definition !== undefined && ("@id" in definition.keywords || "@reverse" in definition.keywords);
}

export const isNamespace = (iri: Json | undefined): iri is string => typeof iri === "string" && /[#/:]$/.test(iri);

export function mergeDefinitions(earlier: Definition | undefined, later: Definition): Definition {
  if (!earlier || earlier === later) return later;
  const keywords = { ...earlier.keywords, ...later.keywords };
  // JSON-LD refuses a term that has both.
  if ("@reverse" in later.keywords) delete keywords["@id"];
  else if ("@id" in later.keywords) delete keywords["@reverse"];
  return { keywords, scoped: mergeTerms(earlier.scoped ?? NO_TERMS, later.scoped ?? NO_TERMS) };
}

const mergedWith = memoized((_earlier: Terms) => new WeakMap<Terms, Terms>());

/** The later wins, keyword by keyword. A pair is merged once, however many paths of a schema lead to it. */
export function mergeTerms(earlier: Terms, later: Terms): Terms {
  if (earlier === later || earlier.size === 0) return later;
  if (later.size === 0) return earlier;
  return cached(mergedWith(earlier), later, () => {
    const terms = new Map(earlier);
    for (const [name, definition] of later) terms.set(name, mergeDefinitions(terms.get(name), definition));
    return terms;
  });
}

/** A term as a context or `x-jsonld-extra-terms` writes it: an IRI, or a map of `@k` or `x-jsonld-k`. */
export function readDefinition(value: Json): Definition {
  if (!isObject(value)) return standingFor(value);
  const entries = entriesOf(value).map(([key, item]): [string, Json] => [key.replace(/^x-jsonld-/, "@"), item]);
  const scoped = entries.find(([key]) => key === "@context")?.[1];
  return {
    keywords: objectFrom(entries.filter(([key]) => key.startsWith("@") && key !== "@context")),
    scoped: [scoped ?? []].flat().map(readTerms).reduce(mergeTerms, NO_TERMS),
  };
}

export function readTerms(value: Json | undefined): Terms {
  return isObject(value) ? new Map(entriesOf(value).map(([name, it]) => [name, readDefinition(it)])) : NO_TERMS;
}

/** @param mark what stands before a keyword's name: `@`, or `x-jsonld-` in a schema */
export function writeDefinition({ keywords, scoped }: Definition, mark = "@"): Json {
  const entries = entriesOf(keywords);
  if (scoped?.size) entries.push(["@context", writeTerms(scoped)]);
  const [first] = entries;
  if (entries.length === 1 && first?.[0] === "@id") return first[1];
  return objectFrom(entries.map(([key, value]) => [mark + key.slice(1), value]));
}

export function writeTerms(terms: Terms): JsonObject {
  return objectFrom([...terms].map(([name, definition]) => [name, writeDefinition(definition)]));
}
