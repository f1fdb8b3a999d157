import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { type ContextFlaw, homeOf } from "./context-flaws.js";
import { TermDefiner, type TermDefinition } from "./define-terms.js";
import { isAbsoluteIri, resolveIri } from "./iri.js";
import { isReserved } from "./keywords.js";

export type { TermDefinition };

/** Shared by all contexts that derive from one first context. */
export interface Family {
  base: string | undefined;
  /** Roughly, the number of terms that they hold. */
  size: number;
  /** Of the terms that have served as prefixes since this was cleared. */
  prefixFlaws: Set<ContextFlaw>;
}

/** Gives a context that is named by its address. */
export type RemoteContexts = (url: string) => Json[];

/** A context that JSON-LD cannot apply. */
export class ContextFault extends Error {}

/** How a context comes to apply: in a document, or scoped to a property or to a type. */
type Use = "embedded" | "property" | "type";

/**
 * The terms in force at one place of a document. It never changes, and remembers the contexts derived from it, so that
 * the records of a harvest share the work. Where JSON-LD refuses a definition and rdflib reads it, it is read,
 * and `flaws` says so.
 */
export class ActiveContext {
  vocab?: string;
  language?: string;
  /** What applies again in the next node, after a context that does not propagate. */
  previous?: ActiveContext;
  /** Of the context that was applied last. */
  readonly flaws: ContextFlaw[] = [];
  private readonly terms = new Map<string, TermDefinition>();
  private readonly derived = new Map<unknown, ActiveContext>();
  private readonly byType = new Map<unknown, ActiveContext>();
  private definitions = 0;

  constructor(
    public base: string | undefined,
    readonly family: Family = { base, size: 0, prefixFlaws: new Set() },
    private parent?: ActiveContext,
  ) {}

  term(name: string): TermDefinition | undefined {
    for (let context: ActiveContext | undefined = this; context; context = context.parent) {
      const term = context.terms.get(name);
      if (term) return term;
    }
    return undefined;
  }

  /** The terms of the context that was applied last. */
  get ownTerms(): ReadonlyMap<string, TermDefinition> {
    return this.terms;
  }

  /** Every term in force, with its definition. */
  allTerms(): Map<string, TermDefinition> {
    return new Map([...(this.parent?.allTerms() ?? []), ...this.terms]);
  }

  /** The keyword that a key is, or stands for. */
  keywordOf(key: string): string | undefined {
    if (isReserved(key)) return key;
    const iri = this.term(key)?.iri;
    return iri && isReserved(iri) ? iri : undefined;
  }

  /** A compact IRI written out, or an absolute one or a blank node's label as it is. */
  prefixed(text: string): string | undefined {
    const colon = text.indexOf(":");
    if (colon < 1) return undefined;
    const prefix = text.slice(0, colon);
    if (prefix === "_") return text;
    const term = text.startsWith("//", colon + 1) ? undefined : this.term(prefix);
    if (!term?.isPrefix || !term.iri) return isAbsoluteIri(text) ? text : undefined;
    if (term.asPrefix) this.family.prefixFlaws.add(term.asPrefix);
    return term.iri + text.slice(colon + 1);
  }

  /** What a key or a type stands for, going by the terms and `@vocab`. */
  expandName(name: string): string | null | undefined {
    if (isReserved(name)) return name;
    const term = this.term(name);
    if (term) return term.iri;
    return this.prefixed(name) ?? (this.vocab === undefined ? undefined : this.vocab + name);
  }

  /** What an `@id` stands for. Undefined for a reserved name, and for a relative one where there is no base. */
  expandId(id: string): string | undefined {
    if (isReserved(id)) return undefined;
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
      this.family.size += 10 + context.terms.size;
    }
    return context;
  }

  private add(local: Json, use: Use, remote: RemoteContexts, chain: string[]): void {
    if (Array.isArray(local)) for (const part of local) this.add(part, use, remote, chain);
    else if (typeof local === "string") {
      if (chain.includes(local)) throw new ContextFault(`the context ${local} includes itself`);
      this.add(remote(local), use, remote, [...chain, local]);
    } else if (local === null) {
      if (use !== "property" && [...this.allTerms().values()].some(({ isProtected }) => isProtected)) {
        const message = "a null context may not clear protected terms, and here it does";
        this.flaws.push({ message, isOfProtection: true });
      }
      this.terms.clear();
      Object.assign(this, { parent: undefined, base: this.family.base, vocab: undefined, language: undefined });
    } else if (isObject(local)) this.addTerms(local, this.imported(local, remote), use);
    else throw new ContextFault('"@context" should be a map, an address, null or a list of those');
  }

  private imported(local: JsonObject, remote: RemoteContexts): JsonObject[] {
    if (typeof local["@import"] !== "string") return [];
    const parts = remote(local["@import"]);
    const maps = parts.filter(isObject);
    const flaw = (message: string): unknown => this.flaws.push({ message, home: homeOf(local, "@import") });
    if (parts.length !== 1 || maps.length !== 1) flaw('"@import" should name one map of terms, and only maps are read');
    if (maps.some((it) => "@import" in it)) flaw('the imported context has an "@import" too, which is ignored');
    return maps;
  }

  private addTerms(own: JsonObject, imported: JsonObject[], use: Use): void {
    const local: JsonObject = imported.length > 0 ? Object.assign({}, ...imported, own) : own;
    const { "@base": base, "@language": language } = local;
    if (base !== undefined) this.base = typeof base === "string" ? resolveIri(base, this.base) : undefined;
    if (language !== undefined) this.language = typeof language === "string" ? language : undefined;
    const definer = new TermDefiner(this, this.terms, local, [own, ...imported.toReversed()], use === "property");
    this.definitions = definer.defineAll(this.definitions);
  }
}
