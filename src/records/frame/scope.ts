// The spellings of IRIs at one place of a record. Each is read back before it is offered.
import { cached } from "../../cache.js";
import type { JsonObject } from "../../json/value.js";
import type { ActiveContext, TermDefinition } from "../../rdf/jsonld/active-context.js";
import { type Expectation, MAX_NAMES_KEPT } from "./expectation.js";
import { NO_BASE, NO_BASE_SCHEME, relativeTo } from "./relative-iris.js";

/** An `@id` is read against the base. A name, such as a class, is read against the terms and `@vocab` first. */
export type Reading = "id" | "name";

const byLength = (a: string, b: string): number => a.length - b.length;
const NO_REMOTE = (): never[] => [];

export class Scope {
  /** The terms for each IRI or keyword, the shortest first. */
  private readonly terms = new Map<string, string[]>();
  private readonly prefixes: [name: string, namespace: string][] = [];
  private readonly names = new Map<string, string[]>();
  private readonly constants = {
    id: new Map<Expectation, Map<string, string[]>>(),
    name: new Map<Expectation, Map<string, string[]>>(),
  };
  /** Whether some term has a scoped context. */
  private hasScopes = false;

  constructor(
    readonly context: ActiveContext,
    private readonly family = { scopes: new Map<ActiveContext, Scope>(), base: context.base },
  ) {
    for (const [name, { iri, isPrefix, scoped }] of [...context.allTerms()].sort(([a], [b]) => byLength(a, b))) {
      if (!iri) continue;
      cached(this.terms, iri, () => []).push(name);
      if (isPrefix && !/[:/]/.test(name)) this.prefixes.push([name, iri]);
      this.hasScopes ||= scoped !== undefined;
    }
  }

  private of(context: ActiveContext): Scope {
    return context === this.context ? this : cached(this.family.scopes, context, () => new Scope(context, this.family));
  }

  /** For a text or a reference under a key, and for the keys under a `@nest` term. */
  under(term: TermDefinition | undefined): Scope {
    return term?.scoped === undefined ? this : this.of(this.context.derive(term, term.scoped, "property", NO_REMOTE));
  }

  /** For a node under a key, which leaves the contexts of the outer node's classes behind. */
  inside(term: TermDefinition | undefined): Scope {
    return this.of(this.context.previous ?? this.context).under(term);
  }

  /** For the keys of an object whose classes are written so. */
  typed(names: () => string[]): Scope {
    if (!this.hasScopes) return this;
    const terms = names()
      .sort()
      .flatMap((name) => this.context.term(name) ?? []);
    const scoped = (outer: ActiveContext, term: TermDefinition): ActiveContext =>
      term.scoped === undefined ? outer : outer.derive(term, term.scoped, "type", NO_REMOTE);
    return this.of(terms.reduce(scoped, this.context));
  }

  /** For an object with a `@context` of its own. */
  with(definitions: JsonObject): Scope {
    return this.of(this.context.derive(JSON.stringify(definitions), definitions, "embedded", NO_REMOTE));
  }

  termsFor(iri: string): readonly string[] {
    return this.terms.get(iri) ?? [];
  }

  private read(text: string, reading: Reading): string | null | undefined {
    const name = reading === "name" ? this.context.expandName(text) : undefined;
    return name === undefined ? this.context.expandId(text) : name;
  }

  private curies(iri: string): string[] {
    const fitting = this.prefixes.filter(([, namespace]) => iri.startsWith(namespace) && iri !== namespace);
    return fitting.map(([name, namespace]) => `${name}:${iri.slice(namespace.length)}`).sort(byLength);
  }

  private checked(spellings: (string | undefined)[], iri: string, reading: Reading): string[] {
    const found = spellings.filter((it): it is string => it !== undefined && this.read(it, reading) === iri);
    return found.length > 0 ? found : [relativeTo(NO_BASE, iri) ?? iri];
  }

  /** For a key or a class, the shortest kind first. */
  namesOf(iri: string): readonly string[] {
    const known = this.names.get(iri);
    if (known) return known;
    const { vocab, base } = this.context;
    const local = vocab && iri.startsWith(vocab) && iri !== vocab ? iri.slice(vocab.length) : undefined;
    const whole = iri.startsWith(NO_BASE_SCHEME) ? undefined : iri;
    const names = this.checked(
      [...this.termsFor(iri), local, ...this.curies(iri), whole, relativeTo(base, iri)],
      iri,
      "name",
    );
    if (this.names.size < MAX_NAMES_KEPT) this.names.set(iri, names);
    return names;
  }

  /** For an `@id`. The whole IRI is first, unless a scoped `@base` shows that the author writes short ones. */
  private idsOf(iri: string): string[] {
    const { base } = this.context;
    const relative = relativeTo(base, iri);
    const whole = iri.startsWith(NO_BASE_SCHEME) ? undefined : iri;
    return this.checked(
      [base === this.family.base ? undefined : relative, whole, ...this.curies(iri), relative],
      iri,
      "id",
    );
  }

  /** The constants of a place that mean this IRI. */
  constantsFor(iri: string, reading: Reading, expected: Expectation): readonly string[] {
    const byIri = cached(this.constants[reading], expected, () => {
      const found = new Map<string, string[]>();
      for (const text of expected.texts) cached(found, this.read(text, reading) ?? "", () => []).push(text);
      return found;
    });
    return byIri.get(iri) ?? [];
  }

  /** The first spelling that the place accepts, or else the usual one. */
  spell(iri: string, reading: Reading, expected: Expectation): string {
    const [constant] = this.constantsFor(iri, reading, expected);
    if (constant !== undefined && expected.accepts(constant)) return constant;
    const isUsual = reading === "id" && this.context.base === this.family.base && /^https?:\/\//.test(iri);
    if (isUsual && expected.accepts(iri)) return iri;
    const spellings = reading === "id" ? this.idsOf(iri) : this.namesOf(iri);
    return spellings.find((it) => expected.accepts(it)) ?? (spellings[0] as string);
  }
}
