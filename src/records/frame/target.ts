// What records are framed for: the schemas of their profiles, and the terms that those schemas are written in.
import { entriesOf, isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { reachable } from "../../schema/walk.js";
import { type Checker, type Expectation, Expectations } from "./expectation.js";
import { type ContextForm, contextForm, demandedTerms, prefixOf, Vocabulary } from "./vocabulary.js";

export interface TargetParts {
  /** A record has to fit them all. */
  schemas: SchemaNode[];
  /** Of two definitions, the later wins. None names another context by its address. */
  contexts: Json[];
  /** For prefixes that the schemas use and the contexts lack. The first definition wins. */
  sparePrefixes?: Record<string, string>;
}

export class Target {
  readonly expected: Expectation;
  readonly vocabulary: Vocabulary;
  readonly form: ContextForm;
  /** When the schema has a record hold its nodes in a `@graph`. */
  readonly wrapping?: "always" | "several";
  /** What applies before the `@context` of a document that leaves keys undefined. */
  readonly contexts: Json[];
  /** The prefixes in the schemas' names and constants that nothing defines. */
  readonly unbound: string[];

  constructor(parts: TargetParts, checker: Checker) {
    this.expected = new Expectations(checker).of(parts.schemas);
    const ofContext = this.expected.member("@context");
    const given = parts.contexts.flat().filter(isObject).flatMap(entriesOf);
    const always = requiredOf([ofContext, ...ofContext.arrays.map((it) => it.item(1))].flatMap((it) => it.possible));
    // A context's own definition stays unless the schema refuses it.
    const demanded = entriesOf(demandedTerms(ofContext));
    const terms = new Map([...demanded, ...given]);
    for (const [name, value] of demanded)
      if (!ofContext.types.has("object") || !ofContext.member(name).accepts(terms.get(name) as Json))
        terms.set(name, value);
    const used = [...reachable(parts.schemas)].flatMap((it) => [
      ...declaredNames([it]),
      ...requiredOf([it]),
      ...stringsOf(it.data("const")),
      ...stringsOf(it.data("enum")),
    ]);
    const prefixes = [...new Set([...always, ...used.filter((it) => /^[\w.-]+:(?!\/\/)\S/.test(it)).map(prefixOf)])];
    const { sparePrefixes = {} } = parts;
    // A namespace that lacks its last `/` is no prefix.
    const isUnbound = (name: string, definition: Json | undefined): boolean =>
      definition === undefined ||
      (typeof definition === "string" &&
        !/[:/?#[\]@]$/.test(definition) &&
        used.some((it) => it.startsWith(`${name}:`)));
    const spare = prefixes.filter((name) => isUnbound(name, terms.get(name)) && Object.hasOwn(sparePrefixes, name));
    const all: JsonObject = Object.fromEntries([...terms, ...spare.map((name) => [name, sparePrefixes[name]])]);
    this.form = contextForm(this.expected, all);
    this.contexts = [all];
    const holders = this.expected
      .cases(({ types }) => types.has("object"))
      .map(({ schemas }) => declaredNames(schemas).includes("@graph"));
    this.wrapping = holders.includes(true) ? (holders.includes(false) ? "several" : "always") : undefined;
    this.unbound = prefixes.filter((name) => isUnbound(name, member(all, name)));
    // Without a `@context` of its own, a record can use only what its block's context defines.
    this.vocabulary = new Vocabulary(this.form.isInline ? entriesOf(all) : terms, always);
  }
}
