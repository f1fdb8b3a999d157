// Which key of an object takes which predicate: the schema's names, joined with what the context says they mean.
import { cached } from "../../cache.js";
import { isIndexLike, stringsOf } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";
import type { TermDefinition } from "../../rdf/jsonld/active-context.js";
import { expand } from "../../schema/merge/parts.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { type Expectation, MAX_NAMES_KEPT } from "./expectation.js";
import { classesKey, isLink, type Properties } from "./graph.js";
import type { Scope } from "./scope.js";

export interface Key {
  name: string;
  /** The `@nest` keys that it stands under, the outermost first. */
  nests: readonly string[];
  /** The predicate, or the keyword. */
  iri: string;
  term?: TermDefinition;
  /** Where the name is read. */
  scope: Scope;
  expected: Expectation;
  isDeclared: boolean;
  isRequired: boolean;
  /** A text under it is a plain literal, and a single one is what the schema wants. */
  takesText: boolean;
  /** An assignment puts it into an object in the right place. */
  isOrdinary: boolean;
  /** Its place in the written object. */
  rank: number;
}

type Holder = Pick<Key, "nests" | "scope" | "expected">;

const MAX_NESTS = 3;
const RANKS: Record<string, number> = { "@id": -2, "@type": -1 };
const UNDECLARED = Number.MAX_SAFE_INTEGER;

const layouts = new WeakMap<Scope, Map<Expectation, Layout>>();

export class Layout {
  /** The keys of `@reverse` terms. */
  readonly reversed: Key[] = [];
  /** Required keys whose `null` or `{}` gives no triple, so that a graph cannot show them. */
  readonly fillers: Key[] = [];
  /** The predicates that some branch requires. */
  readonly mayRequire = new Set<string>();
  private readonly declared = new Map<string, Key[]>();
  private readonly others = new Map<string, Key[]>();
  private readonly required: Key[] = [];
  /** Where a key goes that the schema does not name: under the first `@nest` term, as GeoJSON has it. */
  private readonly home: Holder;
  private readonly isClosed: boolean;
  private readonly classVerdicts = new Map<string, boolean>();
  /** The keys for classes that the schema has a rule for. */
  private readonly classKeys: Key[];
  private knownDemand?: boolean;
  private count = 0;

  private constructor(private readonly top: Holder) {
    this.add(top);
    this.home = top;
    const [nest] = this.declared.get("@nest") ?? [];
    if (nest) this.home = { nests: [nest.name], scope: nest.scope.under(nest.term), expected: objectOf(nest.expected) };
    this.isClosed =
      !nest &&
      top.expected.schemas.some(
        (it) => it.child("additionalProperties")?.core.always === false && !it.has("patternProperties"),
      );
    const isPressing = (key: Key): number => Number(key.isRequired) * 2 + Number(key.expected.texts.length > 0);
    for (const keys of this.declared.values()) keys.sort((a, b) => isPressing(b) - isPressing(a));
    this.classKeys = this.declaredFor(TYPE).filter(
      ({ name, nests, isRequired }) => isRequired || nests.length > 0 || !top.expected.member(name).isAnything,
    );
  }

  static of(expected: Expectation, scope: Scope): Layout {
    const known = layouts.get(scope)?.get(expected);
    if (known) return known;
    const layout = new Layout({ nests: [], scope, expected });
    cached(layouts, scope, () => new Map()).set(expected, layout);
    return layout;
  }

  private keyOf(name: string, { nests, scope, expected }: Holder, isDeclared: boolean, isRequired = false): Key {
    const { context } = scope;
    const iri = context.keywordOf(name) ?? context.expandName(name) ?? "";
    const own = expected.member(name);
    const rank = (nests.length === 0 && RANKS[iri]) || (isDeclared ? this.count++ : UNDECLARED);
    const [term, wanted] = [context.term(name), isDeclared && own.isAnything ? expected.askedOf(name) : own];
    const isCoerced =
      term && (term.type !== undefined || term.language || term.container.length > 0 || term.scoped !== undefined);
    const takesText =
      iri[0] !== "@" && !isCoerced && !context.language && wanted.types.has("string") && !wanted.prefersArray;
    const isOrdinary = nests.length === 0 && name !== "__proto__" && !isIndexLike(name);
    return { name, nests, iri, term, scope, expected: wanted, isDeclared, isRequired, takesText, isOrdinary, rank };
  }

  private add(holder: Holder): void {
    const { schemas, possible, asked } = holder.expected;
    const [required, mayRequire] = [new Set(requiredOf(schemas)), new Set(requiredOf(possible))];
    for (const name of new Set([
      ...declaredNames(expand(schemas).parts),
      ...required,
      ...declaredNames([...possible, ...asked]),
      ...mayRequire,
    ])) {
      const key = this.keyOf(name, holder, true, required.has(name));
      const { iri, term, expected, isRequired } = key;
      if (expected.types.size === 0 || iri === "@context") continue;
      const saysNull = expected.possible.some((it) => stringsOf(it.data("type")).includes("null"));
      if (isRequired && (iri === "@nest" || (saysNull && term?.type !== "@json"))) this.fillers.push(key);
      else if (isRequired && iri && (iri === "@type" || iri[0] !== "@") && !term?.isReverse) this.required.push(key);
      const predicate = iri === "@type" ? TYPE : iri;
      if (mayRequire.has(name)) this.mayRequire.add(predicate);
      if (term?.isReverse) this.reversed.push(key);
      else if (iri) cached(this.declared, predicate, () => []).push(key);
      if (iri === "@nest" && holder.nests.length < MAX_NESTS)
        this.add({ nests: [...holder.nests, name], scope: holder.scope.under(term), expected: objectOf(expected) });
    }
  }

  /** The keys that the schema has for a predicate or a keyword. */
  declaredFor(iri: string): readonly Key[] {
    return this.declared.get(iri) ?? [];
  }

  /** The other keys that mean it: the context's terms, then its plain spellings. */
  othersFor(iri: string): readonly Key[] {
    const known = this.others.get(iri);
    if (known) return known;
    const keyword = iri === TYPE ? "@type" : iri[0] === "@" ? iri : undefined;
    const holder = keyword ? this.top : this.home;
    const { scope } = holder;
    const names = keyword ? [keyword, ...scope.termsFor(keyword)] : scope.namesOf(iri);
    const all = [...names, ...(iri === TYPE ? scope.namesOf(iri) : [])].map((name) => this.keyOf(name, holder, false));
    const isTaken = ({ name }: Key): boolean => this.declaredFor(iri).some((it) => it.name === name);
    // A pattern of the schema may ask for one spelling.
    const fit = ({ expected }: Key): number => (expected.types.size === 0 ? 2 : expected.isAnything ? 1 : 0);
    const keys = all.filter((it) => !it.term?.isReverse && !isTaken(it)).sort((a, b) => fit(a) - fit(b));
    if (this.others.size < MAX_NAMES_KEPT) this.others.set(iri, keys);
    return keys;
  }

  keywordKey(keyword: string): Key {
    return this.declaredFor(keyword)[0] ?? (this.othersFor(keyword)[0] as Key);
  }

  /** How many of a node's predicates the schema names. */
  score(properties: Properties): number {
    let score = 0;
    for (const predicate of properties.keys()) if (this.declared.has(predicate)) score++;
    return score;
  }

  /** Whether the schema lets a node have only some classes. */
  get demandsClass(): boolean {
    const names = ({ expected }: Key): boolean =>
      [
        expected,
        ...expected.arrays.flatMap((it) => [it.item(0), ...it.contained.map((rule) => it.item(0).and(rule))]),
      ].some((it) => it.texts.length > 0);
    this.knownDemand ??= this.classKeys.some(names);
    return this.knownDemand;
  }

  /** Whether a node's classes can be written under the schema's key for them. One with none fits unless it is required. */
  fitsClasses(properties: Properties): boolean {
    const [key, second] = this.classKeys;
    const edges = properties.get(TYPE);
    if (!key || !edges) return !key?.isRequired;
    const known = this.classVerdicts.get(classesKey(edges));
    if (known !== undefined) return known;
    const iris = edges.map((edge) => (isLink(edge) ? (edge.object.iri ?? "") : ""));
    if (this.classVerdicts.size > MAX_NAMES_KEPT) this.classVerdicts.clear();
    return cached(this.classVerdicts, classesKey(edges), () => {
      if (second && !key.isRequired) return true;
      const [scope, { expected }] = [key.scope.under(key.term), key];
      const someFits = (it: Expectation): boolean => iris.some((iri) => it.accepts(scope.spell(iri, "name", it)));
      const holds = (array: Expectation): boolean =>
        someFits(array.item(0)) && array.contained.every((rule) => someFits(array.item(0).and(rule)));
      // Without a `type`, rules about items say nothing of a single text.
      return (!expected.prefersArray && someFits(expected)) || expected.arrays.some(holds);
    });
  }

  /** False where it is plain, before anything is written, that a node will not fit. */
  mayFit(properties: Properties): boolean {
    for (const { iri } of this.required) if (!properties.has(iri === "@type" ? TYPE : iri)) return false;
    return (!this.isClosed || this.score(properties) === properties.size) && this.fitsClasses(properties);
  }

  get hasRequired(): boolean {
    return this.required.length > 0;
  }

  /** Whether it has room for a reference only. */
  get isReference(): boolean {
    return this.isClosed && [...this.declared.keys()].every((iri) => iri === "@id");
  }
}

/** GeoJSON's `properties` is null or an object. */
function objectOf(expected: Expectation): Expectation {
  const [only, second] = expected.cases(({ types }) => types.has("object"));
  return only && !second ? only : expected;
}
