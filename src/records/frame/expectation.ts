// What the schemas want at one place of a record. Each place is worked out once, and serves all records.
import { cached } from "../../cache.js";
import type { SchemaChecker } from "../../instance/schema-checker.js";
import { type Json, type JsonType, member, stringsOf } from "../../json/value.js";
import { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf, possibleSchemas, unionsOf } from "../../schema/query/in-place.js";
import {
  declarationsOf,
  declaredNames,
  requiredOf,
  schemasOfItem,
  schemasOfMember,
} from "../../schema/query/members.js";
import { constantsOf, impliedTypes, possibleTypes, statedTypes } from "../../schema/query/values.js";
import { constraintsOf } from "../../schema/same-schema.js";

export type Checker = Pick<SchemaChecker, "accepts">;

/** The ways through one place's unions that are looked at. */
export const MAX_CASES = 24;
/** Records choose the names of members, so what is kept for them has a limit. */
export const MAX_NAMES_KEPT = 5000;

/** Such a branch has no bearing on how anything is written. */
const onlyRequires = (branch: SchemaNode): boolean =>
  conjunctsOf([branch]).every((it) => constraintsOf(it).every((name) => /^(required|\$ref|allOf)$/.test(name)));

/** Gives the same object for the same schemas. */
export class Expectations {
  private readonly known = new Map<string, Expectation>();
  private readonly patterns = new Map<string, SchemaNode>();

  constructor(readonly checker: Checker) {}

  /** Through the checker, whose time limit guards against a record's keys. */
  matches(pattern: string, holder: SchemaNode, text: string): boolean {
    const schema = cached(
      this.patterns,
      pattern,
      () => new SchemaNode(holder.origin, () => new Map([["pattern", pattern]])),
    );
    return this.checker.accepts(schema, text);
  }

  of(nodes: Conjuncts): Expectation {
    const roots = [...new Set(nodes.map(({ core }) => core))];
    return cached(this.known, roots.map(({ id }) => id).join(), () => new Expectation(this, roots));
  }
}

export class Expectation {
  /** All that apply, whichever branches are taken. */
  readonly schemas: Conjuncts;
  /** Those, and all that apply in some case. */
  readonly possible: Conjuncts;
  readonly types: ReadonlySet<JsonType>;
  /** Without a `type`, a schema accepts the forms that it says nothing of. To write such a form would hide a fault. */
  readonly speaksOfArrays: boolean;
  /** It speaks of arrays, and of nothing else. */
  readonly prefersArray: boolean;
  /** It names a member, other than the node's `@id`, that an object here could have. */
  readonly describesNodes: boolean;
  /** What some item has to fit. */
  readonly contained: readonly SchemaNode[];
  readonly requiresContext: boolean;
  private readonly conditionals: Conjuncts;
  readonly tupleLength: number;
  private readonly members = new Map<string, Expectation>();
  private readonly items: Expectation[] = [];
  private readonly narrowed = new Map<SchemaNode, Expectation>();
  private knownBranches?: Expectation[];
  private knownArrays?: Expectation[];

  constructor(
    private readonly all: Expectations,
    private readonly roots: Conjuncts,
  ) {
    this.schemas = conjunctsOf(roots);
    this.possible = [...new Set([...this.schemas, ...roots.flatMap(possibleSchemas)])];
    this.types = new Set(possibleTypes(roots));
    const spokenOf = this.possible
      .flatMap((it) => statedTypes([it]) ?? impliedTypes([it]))
      .filter((it) => this.types.has(it));
    this.speaksOfArrays = spokenOf.includes("array");
    this.prefersArray = this.speaksOfArrays && spokenOf.every((type) => type === "array");
    this.describesNodes =
      this.types.has("object") &&
      [...declaredNames(this.possible), ...requiredOf(this.possible)].some((name) => name !== "@id");
    this.contained = childrenOf(
      this.schemas.filter((it) => it.data("minContains") !== 0),
      "contains",
    );
    this.requiresContext = requiredOf(this.schemas).includes("@context");
    this.conditionals = this.schemas.filter((it) => it.has("if") || it.has("dependentSchemas"));
    this.tupleLength = Math.max(0, ...this.schemas.map((it) => it.list("prefixItems").length));
  }

  get isAnything(): boolean {
    return this.roots.length === 0;
  }

  get hasConditions(): boolean {
    return this.conditionals.length > 0;
  }

  accepts(value: Json): boolean {
    for (const root of this.roots) if (!this.all.checker.accepts(root, value)) return false;
    return true;
  }

  and(node: SchemaNode): Expectation {
    return cached(this.narrowed, node, () => this.all.of([...this.roots, node]));
  }

  member(name: string): Expectation {
    const known = this.members.get(name);
    if (known) return known;
    const found = this.all.of(
      schemasOfMember(this.schemas, name, (pattern, holder) => this.all.matches(pattern, holder, name)),
    );
    if (this.members.size < MAX_NAMES_KEPT) this.members.set(name, found);
    return found;
  }

  /** Where nothing else speaks of a member, how the conditions expect it. Spelt otherwise, it would slip past them. */
  askedOf(name: string): Expectation {
    return this.all.of(declarationsOf(this.asked, name).slice(0, 1));
  }

  /** The schemas inside each `if`. */
  get asked(): Conjuncts {
    return childrenOf(this.possible, "if").flatMap(possibleSchemas);
  }

  item(index: number): Expectation {
    const at = Math.min(index, this.tupleLength);
    this.items[at] ??= this.all.of(schemasOfItem(this.schemas, at));
    return this.items[at];
  }

  /** This, with each branch of the first union that is still undecided. Empty where none is. */
  get branches(): readonly Expectation[] {
    this.knownBranches ??= (
      unionsOf(this.schemas).find(
        ({ branches }) => !branches.some((it) => this.schemas.includes(it.core)) && !branches.every(onlyRequires),
      )?.branches ?? []
    ).map((branch) => this.and(branch));
    return this.knownBranches;
  }

  /** The ways to decide every union such that each step passes `test`. */
  cases(test: (it: Expectation) => boolean): Expectation[] {
    const found: Expectation[] = [];
    let steps = 0;
    const visit = (it: Expectation): void => {
      if (found.length >= MAX_CASES || ++steps > MAX_CASES * 20 || !test(it)) return;
      if (it.branches.length === 0) found.push(it);
      else it.branches.forEach(visit);
    };
    visit(this);
    return found;
  }

  get arrays(): readonly Expectation[] {
    this.knownArrays ??= this.cases(({ types }) => types.has("array"));
    return this.knownArrays;
  }

  /** This, with the `then`, `else` and `dependentSchemas` that a draft of the value calls for. */
  refinedBy(draft: Json): Expectation {
    const { checker } = this.all;
    const following = this.conditionals.flatMap((it) => [
      ...childrenOf([it], "if").flatMap((test) => childrenOf([it], checker.accepts(test, draft) ? "then" : "else")),
      ...[...it.members("dependentSchemas")].flatMap(([name, schema]) =>
        member(draft, name) === undefined ? [] : schema,
      ),
    ]);
    const isNew = (it: SchemaNode): boolean => !this.schemas.includes(it.core) && !onlyRequires(it);
    return following.filter(isNew).reduce((refined: Expectation, it) => refined.and(it), this);
  }

  /** The texts that some `const` or `enum` names here. */
  get texts(): string[] {
    return [...new Set(this.possible.flatMap((it) => stringsOf(constantsOf([it]))))];
  }

  /** Whether a text here is meant as an IRI, going by `format` or `pattern`. */
  get wantsIri(): boolean {
    return this.possible.some(
      (it) => /^[ui]r[il]/.test(String(it.data("format"))) || /http|urn:/.test(String(it.data("pattern"))),
    );
  }
}
