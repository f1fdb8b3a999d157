import { quoted } from "../../instance/sketch.js";
import { isObject, type Json, type JsonObject, jsonEqual, member, stringsOf } from "../../json/value.js";
import { type ContextFlaw, homeOf } from "./context-flaws.js";
import { resolveIri } from "./iri.js";
import { isReserved } from "./keywords.js";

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
  /** What there is to say once it serves as a prefix, where only rdflib takes it for one. */
  asPrefix?: ContextFlaw;
}

/** The context that is being made. */
export interface Draft {
  base: string | undefined;
  vocab?: string;
  readonly flaws: ContextFlaw[];
  term(name: string): TermDefinition | undefined;
  prefixed(text: string): string | undefined;
}

/** Whether two definitions give a key the same IRI and read its plain values alike. Scoped contexts are not compared. */
export function readsAlike(a: TermDefinition, b: TermDefinition): boolean {
  const meaning = ({ iri, isReverse, type, container, language, index }: TermDefinition): string =>
    JSON.stringify([iri, isReverse, type, container.toSorted(), language, language === null, index]);
  return meaning(a) === meaning(b);
}

const isSame = (a: TermDefinition, b: TermDefinition): boolean =>
  readsAlike(a, b) && a.nest === b.nest && a.isPrefix === b.isPrefix && jsonEqual(a.scoped, b.scoped);

/** Defines the terms of one map, which may use each other in any order. */
export class TermDefiner {
  private readonly waiting = new Map<string, number>();
  /** The terms that are being defined, each for the sake of the one before. */
  private readonly open: string[] = [];

  /**
   * @param written the maps that `local` is made of, the one that counts first
   * @param overrides whether a protected term may get another definition
   */
  constructor(
    private readonly context: Draft,
    private readonly terms: Map<string, TermDefinition>,
    private readonly local: JsonObject,
    private readonly written: JsonObject[],
    private readonly overrides: boolean,
  ) {}

  /** Gives the next free rank. */
  defineAll(firstRank: number): number {
    const { context, local } = this;
    const names = Object.keys(local).filter((name) => name === "@type" || !isReserved(name));
    for (const [index, name] of names.entries()) this.waiting.set(name, firstRank + index);
    const vocab = local["@vocab"];
    if (vocab !== undefined) context.vocab = typeof vocab === "string" ? this.vocabulary(vocab) : undefined;
    for (const name of names) this.define(name);
    return firstRank + names.length;
  }

  private flawAt(keys: [string, ...string[]], message: string, more?: Partial<ContextFlaw>): ContextFlaw {
    const terms = this.written.find((it) => Object.hasOwn(it, keys[0])) ?? this.local;
    return { message, home: homeOf(terms, ...keys), ...more };
  }

  private flaw(...about: Parameters<TermDefiner["flawAt"]>): void {
    this.context.flaws.push(this.flawAt(...about));
  }

  private vocabulary(text: string): string {
    const [prefix = ""] = text.split(/:(?!\/\/)/, 1);
    const isEarly = this.waiting.has(prefix) && !this.context.term(prefix);
    const iri = this.expand(text) ?? resolveIri(text, this.context.base);
    if (isEarly) {
      const message = `"@vocab" is read as ${iri}; other JSON-LD processors do not yet know ${quoted(prefix)} there`;
      this.flaw(["@vocab"], message, { isAccepted: true, lacks: prefix, hint: "write the IRI in full" });
    }
    return iri;
  }

  private define(name: string): void {
    const rank = this.waiting.get(name);
    if (rank === undefined) {
      if (this.open.includes(name))
        this.flaw([name], `the term ${quoted(name)} is defined by way of itself, and is not written out there`);
      return;
    }
    this.waiting.delete(name);
    const { local, context } = this;
    this.open.push(name);
    const term = this.read(name, local[name] as Json, rank);
    this.open.pop();
    const earlier = this.overrides ? undefined : context.term(name);
    if (!earlier?.isProtected) this.terms.set(name, term);
    else if (!isSame(earlier, term))
      this.flaw([name], `the term ${quoted(name)} is protected, and keeps its earlier definition`, {
        isOfProtection: true,
      });
  }

  /** @param isOwn the text is the name of the term that is being defined */
  private expand(text: string, isOwn = false): string | null | undefined {
    const { context } = this;
    if (isReserved(text)) return text;
    const colon = text.indexOf(":");
    const prefix = colon > 0 && !text.startsWith("//", colon + 1) ? text.slice(0, colon) : undefined;
    if (prefix !== undefined) this.define(prefix);
    if (!isOwn) this.define(text);
    const term = isOwn ? undefined : context.term(text);
    if (term) return term.iri;
    const namespace = prefix !== undefined && context.term(prefix)?.iri;
    if (namespace && !isReserved(namespace)) return namespace + text.slice(colon + 1);
    return context.prefixed(text) ?? (context.vocab === undefined ? undefined : context.vocab + text);
  }

  /** A relative IRI stays as it is written. */
  private iriAt(name: string, keyword: string, text: string): string | null {
    const expanded = this.expand(text, text === name);
    if (expanded !== undefined) return expanded;
    const message = `the "${keyword}" of the term ${quoted(name)} is the relative IRI ${quoted(text)}, and is read as written`;
    this.flaw([name, keyword], message, { lacks: text, hint: 'write it in full, or give the context a "@vocab"' });
    return text;
  }

  private iriOf(name: string, keyword: string, given: Json | undefined): TermDefinition["iri"] {
    if (given === undefined) {
      const iri = this.expand(name, true);
      if (iri === undefined)
        this.flaw([name], `the term ${quoted(name)} has no "@id", so its key is dropped`, { lacks: name });
      return iri;
    }
    if (typeof given !== "string") return null;
    const iri = this.iriAt(name, keyword, given);
    if (keyword === "@id" && /.:.|\//.test(name) && iri !== null && iri !== this.expand(name, true)) {
      const message = `the term ${quoted(name)} looks like an IRI but stands for another, and is read as ${iri}`;
      this.flaw([name], message);
    }
    return iri;
  }

  private read(name: string, written: Json, rank: number): TermDefinition {
    const definition = isObject(written) ? written : { "@id": written };
    const { "@reverse": reverse, "@type": type, "@language": language, "@index": index } = definition;
    const container = stringsOf(definition["@container"]);
    const iri = this.iriOf(name, reverse ? "@reverse" : "@id", reverse ?? definition["@id"]);
    const isPrefix = (definition["@prefix"] ?? /[:/?#[\]@]$/.test(iri ?? "")) === true && !isReserved(iri ?? "");
    const term: TermDefinition = {
      iri,
      isReverse: typeof reverse === "string",
      isPrefix,
      isProtected: (member(written, "@protected") ?? this.local["@protected"]) === true,
      type:
        (typeof type === "string" && this.iriAt(name, "@type", type)) ||
        (container.includes("@type") ? "@id" : undefined),
      container,
      language: typeof language === "string" || language === null ? language : undefined,
      index: typeof index === "string" ? index : undefined,
      nest: stringsOf(definition["@nest"])[0],
      scoped: definition["@context"],
      rank,
      asPrefix: undefined,
    };
    if (isPrefix && isObject(written) && !("@prefix" in written)) {
      const message = `the term ${quoted(name)} is read as a prefix, which it is not for other JSON-LD processors`;
      term.asPrefix = this.flawAt([name], message, { isAccepted: true, hint: 'add "@prefix": true' });
    }
    return term;
  }
}
