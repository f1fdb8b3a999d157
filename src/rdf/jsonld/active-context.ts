import { isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { isAbsoluteIri, resolveIri } from "./iri.js";

export interface TermDefinition {
  /** An IRI or a keyword. Null where the author has switched the term off, and missing where nothing gives it one. */
  iri: string | null | undefined;
  isReverse: boolean;
  isPrefix: boolean;
  isProtected: boolean;
  type?: string;
  container: readonly string[];
  language?: string | null;
  /** The property that takes the keys of an index map. */
  index?: string;
  /** The key under which it is written, where a document is made. */
  nest?: string;
  scoped?: Json;
  /** Its place among the definitions in force, the earliest lowest. */
  rank: number;
}

/** Gives a context that is named by its address. */
export type RemoteContexts = (url: string) => Json[];

/** A context that JSON-LD cannot apply. */
export class ContextFault extends Error {}

/** How a context comes to apply: in a document, or scoped to a property or to a type. */
type Use = "embedded" | "property" | "type";

/**
 * The terms in force at one place of a document. It never changes, and remembers the contexts derived from it, so that
 * the records of a harvest share the work. Where JSON-LD refuses a definition and rdflib reads it, it is read.
 */
export class ActiveContext {
  vocab?: string;
  language?: string;
  /** What applies again in the next node, after a context that does not propagate. */
  previous?: ActiveContext;
  private readonly terms = new Map<string, TermDefinition>();
  private readonly derived = new Map<unknown, ActiveContext>();
  private readonly byType = new Map<unknown, ActiveContext>();
  private definitions = 0;

  /** @param family shared by all that derive from one first context; `size` counts what they hold */
  constructor(
    public base: string | undefined,
    readonly family: { base: string | undefined; size: number } = { base, size: 0 },
    private parent?: ActiveContext,
  ) {}

  term(name: string): TermDefinition | undefined {
    for (let context: ActiveContext | undefined = this; context; context = context.parent) {
      const term = context.terms.get(name);
      if (term) return term;
    }
    return undefined;
  }

  /** Every term in force, with its definition. */
  allTerms(): Map<string, TermDefinition> {
    return new Map([...(this.parent?.allTerms() ?? []), ...this.terms]);
  }

  /** The keyword that a key is, or stands for. */
  keywordOf(key: string): string | undefined {
    const iri = key[0] === "@" ? key : this.term(key)?.iri;
    return iri?.[0] === "@" ? iri : undefined;
  }

  /** A compact IRI written out, or an absolute one or a blank node's label as it is. */
  private prefixed(text: string): string | undefined {
    const colon = text.indexOf(":");
    if (colon < 1) return undefined;
    const prefix = text.slice(0, colon);
    if (prefix === "_") return text;
    const term = text.startsWith("//", colon + 1) ? undefined : this.term(prefix);
    if (term?.isPrefix && term.iri) return term.iri + text.slice(colon + 1);
    return isAbsoluteIri(text) ? text : undefined;
  }

  /** What a key or a type stands for, going by the terms and `@vocab`. */
  expandName(name: string): string | null | undefined {
    if (name[0] === "@") return name;
    const term = this.term(name);
    if (term) return term.iri;
    return this.prefixed(name) ?? (this.vocab === undefined ? undefined : this.vocab + name);
  }

  /** What an `@id` stands for. Undefined for a relative one where there is no base. */
  expandId(id: string): string | undefined {
    return this.prefixed(id) ?? (this.base === undefined ? undefined : resolveIri(id, this.base));
  }

  /** This context with another applied, which is worked out once for each `key`. */
  derive(key: unknown, local: Json, use: Use, remote: RemoteContexts): ActiveContext {
    const known = use === "type" ? this.byType : this.derived;
    let context = known.get(key);
    if (!context) {
      const { vocab, language, previous, definitions } = this;
      context = new ActiveContext(this.base, this.family, this);
      Object.assign(context, { vocab, language, definitions });
      const parts = [local].flat();
      const propagates = member(parts[0], "@propagate") ?? use !== "type";
      context.previous = previous ?? (propagates ? undefined : this);
      context.add(parts, use, remote, []);
      known.set(key, context);
      this.family.size += 10 + context.terms.size + (typeof key === "string" ? key.length / 100 : 0);
    }
    return context;
  }

  private add(local: Json, use: Use, remote: RemoteContexts, chain: string[]): void {
    if (Array.isArray(local)) for (const part of local) this.add(part, use, remote, chain);
    else if (typeof local === "string") {
      if (chain.includes(local)) throw new ContextFault(`the context ${local} includes itself`);
      this.add(remote(local), use, remote, [...chain, local]);
    } else if (local === null) {
      this.terms.clear();
      Object.assign(this, { parent: undefined, base: this.family.base, vocab: undefined, language: undefined });
    } else if (isObject(local)) {
      const imported = typeof local["@import"] === "string" ? remote(local["@import"]).filter(isObject) : [];
      this.addTerms(imported.length > 0 ? Object.assign({}, ...imported, local) : local, use);
    } else throw new ContextFault('"@context" should be a map, an address, null or a list of those');
  }

  private addTerms(local: JsonObject, use: Use): void {
    const { "@base": base, "@vocab": vocab, "@language": language } = local;
    if (base !== undefined) this.base = typeof base === "string" ? resolveIri(base, this.base) : undefined;
    if (language !== undefined) this.language = typeof language === "string" ? language : undefined;
    const names = Object.keys(local).filter((name) => name[0] !== "@");
    const ranks = new Map(names.map((name) => [name, this.definitions++]));
    /** Terms may use each other in any order. */
    const define = (name: string): void => {
      const rank = ranks.get(name);
      if (rank === undefined) return;
      ranks.delete(name);
      if (this.term(name)?.isProtected && use !== "property") return;
      const isProtected = (member(local[name], "@protected") ?? local["@protected"]) === true;
      this.terms.set(name, { ...this.read(name, local[name] as Json, expand), isProtected, rank });
    };
    const expand = (text: string, own?: string): string | null | undefined => {
      const [prefix = "", ...rest] = text.split(":");
      define(prefix);
      define(text);
      if (text[0] === "@" || (text !== own && this.term(text))) return this.expandName(text);
      const namespace = rest.length > 0 && !rest[0]?.startsWith("//") && this.term(prefix)?.iri;
      if (namespace && namespace[0] !== "@") return namespace + rest.join(":");
      return this.prefixed(text) ?? (this.vocab === undefined ? undefined : this.vocab + text);
    };
    if (typeof vocab === "string") this.vocab = expand(vocab) ?? resolveIri(vocab, this.base);
    else if (vocab !== undefined) this.vocab = undefined;
    names.forEach(define);
  }

  private read(
    name: string,
    written: Json,
    expand: (text: string, own?: string) => string | null | undefined,
  ): Omit<TermDefinition, "rank" | "isProtected"> {
    const definition = isObject(written) ? written : { "@id": written };
    const { "@reverse": reverse, "@type": type, "@language": language, "@index": index } = definition;
    const container = stringsOf(definition["@container"]);
    const given = reverse ?? definition["@id"];
    // A relative IRI stays as it is written.
    const expanded = (text: string): string | null => {
      const iri = expand(text, name);
      return iri === undefined ? text : iri;
    };
    const iri = given === undefined ? expand(name, name) : typeof given === "string" ? expanded(given) : null;
    return {
      iri,
      isReverse: typeof reverse === "string",
      isPrefix: (definition["@prefix"] ?? /[:/?#[\]@]$/.test(iri ?? "")) === true,
      type: (typeof type === "string" && expanded(type)) || (container.includes("@type") ? "@id" : undefined),
      container,
      language: typeof language === "string" || language === null ? language : undefined,
      index: typeof index === "string" ? index : undefined,
      nest: stringsOf(definition["@nest"])[0],
      scoped: definition["@context"],
    };
  }
}
