// Turtle and SPARQL, which share their tokens.
import { memoized } from "../../cache.js";
import { SH } from "../../rdf/graph.js";
import { isAbsoluteIri, resolveIri } from "../../rdf/jsonld/iri.js";
import { iriOf, isPrefixedName, QueryFault, spelt, type Token, tokensOf } from "../../rdf/sparql/tokens.js";
import { renameInProse, withPrefixesOf } from "./in-prose.js";
import type { Passage } from "./passage.js";
import { leaveIfPatternMatters } from "./patterns.js";
import { type Declaration, type PrefixScope, type Respeller, written } from "./respeller.js";

const QUERIES = ["select", "ask", "construct", "update"].map((name) => SH + name);
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const DECLARED =
  /:prefix\s+["'](.*?)["'][^\][]*?:namespace\s+["'](.*?)["']|:namespace\s+["'](.*?)["'][^\][]*?:prefix\s+["'](.*?)["']/g;

const endOf = ({ at, text }: Token): number => at + text.length;

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gs, (_, code: string) =>
    code.length > 1
      ? String.fromCodePoint(Math.min(Number.parseInt(code.slice(1), 16), 0x10ffff))
      : (CONTROLS[code] ?? code),
  );
}

const escapedLocal = (local: string): string => local.replace(/[~!$&'()*+,;=/?#@]|^[.-]|\.$/g, "\\$&");

const directive = (prefix: string, namespace: string, isSparql: boolean): string =>
  isSparql ? `PREFIX ${prefix}: <${namespace}>` : `@prefix ${prefix}: <${namespace}> .`;

class TurtleText implements PrefixScope {
  readonly syntax = "turtle";
  readonly block: PrefixScope["block"];
  private readonly own = new Map<string, { namespace: string; declaration: Declaration }>();
  readonly elsewhere: Declaration;
  private last?: { prefix: string; end: number };
  private base?: string;

  /** @param given the prefixes of `sh:declare` for a query in a shape, and those of `examples.yaml` for an example */
  constructor(
    private readonly respeller: Respeller,
    readonly passage: Passage,
    private readonly outer: PrefixScope,
    isQuery: boolean,
    private readonly given = new Map<string, string>(),
  ) {
    this.block = outer.block;
    const addBeside = (prefix: string, namespace: string): void => {
      if (given.get(prefix) !== namespace) passage.replace(`${directive(prefix, namespace, isQuery)} `, 0, 0);
    };
    this.elsewhere = { prefix: "", passage, blocks: new Set(), addBeside, added: () => undefined };
  }

  namespaceOf(prefix: string): string | undefined {
    return this.own.get(prefix)?.namespace ?? this.given.get(prefix) ?? this.outer.namespaceOf(prefix);
  }

  declarationOf(prefix: string): Declaration | undefined {
    return this.own.get(prefix)?.declaration;
  }

  prefixes(): string[] {
    return [...this.own.keys(), ...this.given.keys()];
  }

  rename(): void {
    const { respeller, passage } = this;
    const tokens = spelt(tokensOf(passage.text));
    let [done, predicate] = [0, ""];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      // Comments lie between the tokens.
      renameInProse(respeller, passage, this, done, token.at);
      const taken = /^@?(prefix|base)$/i.test(token.text) ? this.declare(tokens.slice(index, index + 4)) : 0;
      if (taken > 0) index += taken - 1;
      else if (/^["']/.test(token.text)) this.literal(token, predicate);
      else predicate = this.term(token) ?? "";
      done = endOf(tokens[index] as Token);
    }
    renameInProse(respeller, passage, this, done);
  }

  /** Reads a prefix or base directive, and gives the number of its tokens. */
  private declare([keyword, ...rest]: Token[]): number {
    const { passage, respeller, last } = this;
    const { at: start, text: word } = keyword as Token;
    const name = /prefix/i.test(word) ? rest.shift() : undefined;
    const [target, dot] = rest;
    const given = iriOf(target);
    if (!target || given === undefined) return 0;
    const namespace = resolveIri(given, this.base);
    const isSparql = word[0] !== "@";
    const hasDot = !isSparql && dot?.text === ".";
    const end = endOf(hasDot ? dot : target);
    if (respeller.renaming.kind !== "term") this.reference(target, given);
    if (!name) this.base = namespace;
    else {
      const prefix = name.text.slice(0, -1);
      const isSpeltByUs = passage.text.slice(start, end) === directive(prefix, given, isSparql);
      const added: Declaration["added"] = () => {
        if (!isSpeltByUs) return undefined;
        if (start === 0 && passage.text[end] === " ") return { remove: () => passage.remove(0, end + 1) };
        const isBeside = last && passage.text.slice(last.end, start) === " ";
        return isBeside ? { beside: last.prefix, remove: () => passage.remove(last.end, end) } : undefined;
      };
      const addBeside = (other: string, iri: string): void =>
        passage.replace(` ${directive(other, iri, isSparql)}`, end, end);
      this.own.set(prefix, { namespace, declaration: { prefix, passage, blocks: new Set(), addBeside, added } });
      this.last = { prefix, end };
    }
    return 2 + Number(name !== undefined) + Number(hasDot);
  }

  /** An IRI between angle brackets, which may be relative. */
  private reference(token: Token, given: string): string {
    const { passage, respeller, base } = this;
    const { renaming } = respeller;
    const iri = resolveIri(given, base);
    respeller.meet(iri, "use", () => passage.place(token.at));
    const now = renaming.map(iri);
    if (now === undefined) return iri;
    const newBase = base === undefined || isAbsoluteIri(given) ? undefined : renaming.mapNamespace(base);
    const relative = [given, now.slice(iri.length - given.length)].find(
      (it) => newBase && resolveIri(it, newBase) === now,
    );
    passage.replace(relative ?? now, token.at + 1, endOf(token) - 1);
    return iri;
  }

  /** Gives the IRI that the token stands for. */
  private term(token: Token): string | undefined {
    const { passage, respeller } = this;
    const given = iriOf(token);
    if (given !== undefined) return this.reference(token, unescaped(given));
    if (!isPrefixedName(token)) return undefined;
    const prefix = token.text.slice(0, token.text.indexOf(":"));
    const local = token.text.slice(prefix.length + 1).replace(/\\(.)/g, "$1");
    const namespace = respeller.namespaceOf(prefix, this);
    if (namespace === undefined) return undefined;
    respeller.meet(namespace + local, "use", () => passage.place(token.at));
    const spelling = respeller.compact(prefix, local, namespace, this);
    if (spelling) {
      const text =
        "iri" in spelling ? `<${spelling.iri}>` : written({ ...spelling, local: escapedLocal(spelling.local) });
      passage.replace(text, token.at, endOf(token));
    } else respeller.leaveIfLookalike(passage, prefix, local, namespace, token.at, endOf(token));
    return namespace + local;
  }

  private literal(token: Token, predicate: string): void {
    const { passage, respeller } = this;
    const quotes = /^("""|''')/.test(token.text) ? 3 : 1;
    const value = unescaped(token.text.slice(quotes, -quotes));
    const inner = passage.inner(value, "turtle", () => ({ start: token.at, end: endOf(token) }));
    if (predicate === `${SH}pattern`) leaveIfPatternMatters(respeller.renaming, inner);
    else if (QUERIES.includes(predicate)) renameInTurtle(respeller, inner, this, true, declaredForQueries(passage));
    else if (predicate !== `${SH}namespace` || respeller.renaming.kind !== "term")
      renameInProse(respeller, inner, this);
  }
}

const declaredForQueries = memoized(
  ({ text }: Passage) =>
    new Map([...text.matchAll(DECLARED)].map((it) => [it[1] ?? it[4], it[2] ?? it[3]] as [string, string])),
);

/** A text whose brackets or quotes do not pair up is taken as prose. */
export function renameInTurtle(
  respeller: Respeller,
  passage: Passage,
  outer: PrefixScope,
  isQuery: boolean,
  given?: Map<string, string>,
): void {
  try {
    new TurtleText(respeller, passage, outer, isQuery, given).rename();
  } catch (thrown) {
    if (!(thrown instanceof QueryFault)) throw thrown;
    renameInProse(respeller, passage, withPrefixesOf(passage, outer));
  }
}
