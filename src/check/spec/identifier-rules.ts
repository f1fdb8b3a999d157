import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { describePlace, type Place } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { type Item, isClass, KINDS, type Kind, type Mention, tailOf } from "../../emit/spec/model.js";

const STATEMENTS: Kind[] = ["requirement", "recommendation", "permission"];
/** A conformance class may keep a URI that it already had, so it has no segment here. */
const SEGMENTS: Partial<Record<Kind, string>> = {
  requirement: "/req/",
  recommendation: "/rec/",
  permission: "/per/",
  abstract_test: "/conf/",
};

const nameOf = ({ kind, identifier }: Item): string =>
  identifier ? `the ${KINDS[kind]} ${identifier.text}` : `this ${KINDS[kind]}`;
const placeOf = ({ identifier, place }: Item): Place | undefined => identifier?.place ?? place;
const baseOf = (identifier: string): string => identifier.slice(0, -tailOf(identifier).length);
const withoutScheme = (text: string): string => text.replace(/^https?:/, "");

/** What a handwritten document holds besides its ModSpec blocks. */
export interface Surroundings {
  /** Whether a cross-reference leads to something, such as a cited standard. */
  hasAnchor(anchor: string): boolean;
  /** What is written as a plain table, by `<<anchor>>` and by the tail of its identifier. */
  tabled: ReadonlySet<string>;
}

const NAMES_SHOWN = 3;

/** ModSpec's rules for identifiers, classes and tests. */
class Rules {
  readonly diagnostics: Diagnostic[] = [];
  private readonly defined = new Map<string, Item>();
  private readonly bases = new Set<string>();
  private readonly members = new Map<Item, Item[]>();
  private readonly targets = new Map<Item, Item[]>();
  private readonly inherits = new Map<Item, Item[]>();

  constructor(
    private readonly items: Item[],
    private readonly surroundings: Surroundings,
  ) {
    for (const item of items) this.define(item);
    for (const item of items) this.link(item);
    this.adoptByName();
    const [classes, testers] = [this.members, this.targets].map(inverseOf) as [Map<Item, Item[]>, Map<Item, Item[]>];
    // Nothing can refer to an item without an identifier of its own, and that has been said.
    for (const item of items.filter((it) => this.defined.get(it.identifier?.text ?? "") === it)) {
      if (isClass(item)) this.checkClass(item, testers.get(item) ?? []);
      else this.checkMember(item, classes.get(item) ?? [], testers);
    }
    this.checkCycles();
  }

  private report(severity: typeof error, code: Diagnostic["code"], item: Item, fault: string, hint?: string): void {
    this.diagnostics.push(severity(code, `${nameOf(item)} ${fault}`, { ...placeOf(item), hint }));
  }

  private define(item: Item): void {
    if (item.anchor) this.defined.set(`<<${item.anchor}>>`, item);
    const text = item.identifier?.text;
    const earlier = this.defined.get(text ?? "");
    if (!text) this.report(error, "spec-identifier", item, "has no identifier");
    else if (earlier) {
      const first = placeOf(earlier);
      this.report(
        error,
        "spec-identifier",
        item,
        `is defined twice${first ? `; first at ${describePlace(first)}` : ""}`,
      );
    } else {
      this.defined.set(text, item);
      if (baseOf(text)) this.bases.add(withoutScheme(baseOf(text)));
      const segment = SEGMENTS[item.kind] ?? "";
      if (/\s/.test(text)) this.report(warning, "spec-identifier", item, "has a space in its identifier");
      else if (!text.includes(segment))
        this.report(warning, "spec-identifier", item, `has no ${segment} in its identifier`);
    }
  }

  private isOutside(text: string): boolean {
    if (text.startsWith("<<")) return this.surroundings.hasAnchor(text.slice(2, -2));
    return !text.startsWith("/") && !this.bases.has(withoutScheme(baseOf(text)));
  }

  /** @param kinds what it may name; by default anything, in this document or another */
  private resolve({ text, place }: Mention, role: string, kinds?: Kind[]): Item[] {
    const isAlike = ({ identifier }: Item): boolean =>
      !this.isOutside(text) &&
      tailOf(identifier?.text ?? "") === tailOf(text.replace(/^(?=(req|rec|per|conf)\/)/, "/"));
    const exact = this.defined.get(text) ?? this.defined.get(/^<<(.*)>>$/.exec(text)?.[1] ?? "");
    const found = exact ?? this.items.find(isAlike);
    if (!found) {
      if ((this.isOutside(text) && !kinds) || this.surroundings.tabled.has(tailOf(text))) return [];
      const isForeign = this.isOutside(text) && /^https?:/.test(text);
      const candidates = this.items.flatMap((it) =>
        kinds && !kinds.includes(it.kind) ? [] : (it.identifier?.text ?? []),
      );
      const near = candidates.find((it) => tailOf(it) === tailOf(text)) ?? nearest(text, candidates);
      const message = `the ${role} ${text} is not defined in this document`;
      this.diagnostics.push(
        (isForeign && !near ? warning : error)("spec-reference", message, { ...place, hint: didYouMean(near) }),
      );
      return [];
    }
    if (!exact) {
      const message = `the ${role} ${text} is written otherwise than its definition, and Metanorma compares them as text`;
      this.diagnostics.push(warning("spec-reference", message, { ...place, hint: `write ${found.identifier?.text}` }));
    }
    if (!kinds || kinds.includes(found.kind)) return [found];
    const message = `the ${role} ${text} is a ${KINDS[found.kind]}, not a ${KINDS[kinds[0] as Kind]}`;
    this.diagnostics.push(error("spec-reference", message, place));
    return [];
  }

  private link(item: Item): void {
    const all = (mentions: Mention[], role: string, kinds?: Kind[]): Item[] => [
      ...new Set(mentions.flatMap((it) => this.resolve(it, role, kinds))),
    ];
    this.inherits.set(item, all(item.inherits, "prerequisite"));
    if (item.kind === "requirements_class")
      this.members.set(item, all(item.members, "member", [...STATEMENTS, item.kind]));
    if (item.kind === "abstract_test")
      this.targets.set(item, all(item.targets, "target", [...STATEMENTS, "requirements_class"]));
    if (item.kind !== "conformance_class") return;
    this.members.set(item, all(item.members, "member", ["abstract_test", item.kind]));
    this.targets.set(item, all(item.targets, "target", ["requirements_class"]));
  }

  /** Many standards list no members, and leave it to the identifiers. That is one fault, and not one of each member. */
  private adoptByName(): void {
    const listed = new Set([...this.members.values()].flat());
    const tail = ({ identifier }: Item): string => tailOf(identifier?.text ?? "");
    for (const item of this.items.filter((it) => isClass(it) && it.identifier && it.members.length === 0)) {
      const kind = item.kind === "conformance_class" ? "abstract_test" : "requirement";
      const own = this.items.filter(
        (it) => it.kind === kind && !listed.has(it) && tail(it).startsWith(`${tail(item)}/`),
      );
      if (own.length === 0) continue;
      this.members.set(item, own);
      for (const member of own) listed.add(member);
      const more = own.length > NAMES_SHOWN ? ` and ${own.length - NAMES_SHOWN} more` : "";
      const names = own.slice(0, NAMES_SHOWN).map(({ identifier }) => identifier?.text);
      const hint = `list each as ${kind.replace("_", "-")}::`;
      this.report(error, "spec-class", item, `is empty: it does not list ${names.join(", ")}${more}`, hint);
    }
  }

  private checkMember(item: Item, classes: Item[], testers: Map<Item, Item[]>): void {
    const listed = classes.map(({ identifier }) => identifier?.text).join(" and ");
    if (item.kind === "requirement") {
      if (classes.length === 0) this.report(error, "spec-class", item, "belongs to no requirements class");
      if (classes.length > 1) this.report(error, "spec-class", item, `belongs to several classes: ${listed}`);
      if (testers.has(item)) return;
      const ofClass = classes.flatMap((it) => testers.get(it) ?? []).find((it) => !isClass(it));
      if (!ofClass) this.report(error, "spec-untested", item, "has no test");
      else this.report(warning, "spec-untested", item, `has no test of its own: ${nameOf(ofClass)} targets its class`);
    } else if (item.kind === "abstract_test") {
      if (classes.length === 0) this.report(error, "spec-class", item, "belongs to no conformance class");
      if (item.targets.length === 0) this.report(error, "spec-untested", item, "has no target");
    }
  }

  private checkClass(item: Item, testers: Item[]): void {
    const members = this.members.get(item) ?? [];
    if (item.members.length + members.length === 0) this.report(error, "spec-class", item, "is empty");
    if (item.kind === "conformance_class") {
      if (item.targets.length === 0) this.report(error, "spec-class", item, "has no requirements class as its target");
      if ((this.targets.get(item)?.length ?? 0) > 1) this.report(error, "spec-class", item, "targets several classes");
      return;
    }
    const paired = testers.filter(isClass);
    const isAdvice = members.length > 0 && members.every(({ kind }) => kind !== "requirement");
    if (paired.length === 0 && !isAdvice)
      this.report(error, "spec-class", item, "is the target of no conformance class");
    if (paired.length > 1)
      this.report(error, "spec-class", item, `is the target of ${paired.length} conformance classes`);
    if (item.subjects.length > 1) this.report(warning, "spec-class", item, "has several target types");
    if (item.subjects.length === 0)
      this.report(warning, "spec-class", item, "has no target type", "name it as its subject");
  }

  private checkCycles(): void {
    const done = new Set<Item>();
    const visit = (item: Item, chain: Item[]): void => {
      const circle = chain.includes(item) ? [...chain.slice(chain.indexOf(item)), item] : undefined;
      if (circle)
        this.report(
          error,
          "spec-class",
          item,
          `inherits from itself: ${circle.map((it) => it.identifier?.text).join(" > ")}`,
        );
      if (circle || done.has(item)) return;
      for (const inherited of this.inherits.get(item) ?? []) visit(inherited, [...chain, item]);
      done.add(item);
    };
    for (const item of this.items) visit(item, []);
  }
}

function inverseOf(links: Map<Item, Item[]>): Map<Item, Item[]> {
  const inverse = new Map<Item, Item[]>();
  for (const [from, all] of links) for (const to of all) inverse.set(to, [...(inverse.get(to) ?? []), from]);
  return inverse;
}

export function checkIdentifiers(
  items: Item[],
  surroundings: Surroundings = { hasAnchor: () => false, tabled: new Set() },
): Diagnostic[] {
  return new Rules(items, surroundings).diagnostics;
}

export interface SpecCounts {
  requirements: number;
  recommendations: number;
  permissions: number;
  tests: number;
  requirementsClasses: number;
  conformanceClasses: number;
}

export function countsOf(items: Item[]): SpecCounts {
  const of = (kind: Kind): number => items.filter((item) => item.kind === kind).length;
  return {
    requirements: of("requirement"),
    recommendations: of("recommendation"),
    permissions: of("permission"),
    tests: of("abstract_test"),
    requirementsClasses: of("requirements_class"),
    conformanceClasses: of("conformance_class"),
  };
}
