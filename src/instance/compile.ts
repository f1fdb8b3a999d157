import { isObject, type Json, type JsonObject, stringsOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { ASSERTIONS } from "./assertions.js";
import type { Matcher } from "./matcher.js";

type Check<Value = Json> = (value: Value) => boolean;

/** These need to know what other keywords have seen, or a library. */
const FOR_THE_EVALUATOR = ["unevaluatedProperties", "unevaluatedItems"];
/** Past this many references in one document, or this many inside each other, their verdicts are kept. */
const MAX_FOLLOWED = 10_000;
const MAX_NESTED = 64;
/** With each so many verdicts that are kept, another has to have cost one more reference. So memory stays small. */
const VERDICTS_A_STEP = 10_000;
/** Up to this many properties are looked up by name. With more, it is quicker to go through the value's keys. */
const FEW_PROPERTIES = 3;

const TYPES: Record<string, Check> = {
  string: (value) => typeof value === "string",
  array: Array.isArray,
  object: isObject,
};

function all<Value>(checks: Check<Value>[]): Check<Value> {
  if (checks.length === 1) return checks[0] as Check<Value>;
  return (value) => {
    for (const check of checks) if (!check(value)) return false;
    return true;
  };
}

function howMany<Item>(items: Item[], fits: (item: Item) => boolean, enough: number): number {
  let found = 0;
  for (const item of items) if (fits(item) && ++found >= enough) break;
  return found;
}

/**
 * Turns schemas into functions that say yes or no and stop at the first fault, each when data first reaches it. Most
 * documents need nothing more. They evaluate no text, so they run under any content security policy.
 */
export class Compiler {
  private readonly checks = new Map<SchemaNode, Check>();
  /** The verdicts within one document, so that references which double at each level, or form a circle, end. */
  private readonly verdicts = new Map<SchemaNode, Map<Json, boolean>>();
  private followed = 0;
  private nested = 0;
  private kept = 0;
  private shared?: Json;

  /** @param evaluate validates a schema that has a keyword with no function here */
  constructor(
    private readonly matcher: Matcher,
    private readonly evaluate: (node: SchemaNode, value: Json) => boolean,
    private readonly assertsFormats: boolean,
  ) {}

  /** @param shared a value that several schemas will look at, so that what they share is applied to it once */
  startDocument(shared?: Json): void {
    this.shared = shared;
    if (this.verdicts.size > 0) this.verdicts.clear();
    this.followed = 0;
    this.nested = 0;
    this.kept = 0;
  }

  accepts(node: SchemaNode, value: Json): boolean {
    const check = this.checkOf(node);
    return value === this.shared ? this.once(node, value, check) : check(value);
  }

  private checkOf(node: SchemaNode): Check {
    let check = this.checks.get(node);
    if (!check) {
      check = this.compile(node);
      this.checks.set(node, check);
    }
    return check;
  }

  private reference(target: SchemaNode): Check {
    let check: Check | undefined;
    return (value) => {
      check ??= this.checkOf(target);
      if (value === this.shared || ++this.followed > MAX_FOLLOWED || this.nested > MAX_NESTED)
        return this.once(target, value, check);
      this.nested++;
      const verdict = check(value);
      this.nested--;
      return verdict;
    };
  }

  private once(target: SchemaNode, value: Json, check: Check): boolean {
    const known = this.verdicts.get(target) ?? new Map<Json, boolean>();
    this.verdicts.set(target, known);
    const earlier = known.get(value);
    if (earlier !== undefined) return earlier;
    // A choice that leads back to itself gives no reason to accept the value.
    known.set(value, false);
    const before = this.followed;
    const verdict = check(value);
    if (this.followed - before < Math.floor(this.kept / VERDICTS_A_STEP)) known.delete(value);
    else {
      known.set(value, verdict);
      this.kept++;
    }
    return verdict;
  }

  private compile(node: SchemaNode): Check {
    const { always } = node;
    if (always !== undefined) return () => always;
    const needsEvaluator =
      FOR_THE_EVALUATOR.some((name) => node.has(name)) ||
      (node.has("format") && this.assertsFormats) ||
      (node.has("$ref") && !node.ref) ||
      !this.matcher.canRead(node);
    if (needsEvaluator) return (value) => this.evaluate(node, value);
    const checks = this.assertions(node);
    const [ofObject, ofList] = [this.ofObject(node), this.ofList(node)];
    const [objects, lists] = [all(ofObject), all(ofList)];
    if (ofObject.length > 0) checks.push((value) => !isObject(value) || objects(value));
    if (ofList.length > 0) checks.push((value) => !Array.isArray(value) || lists(value));
    return all([...checks, ...this.inPlace(node)]);
  }

  private inner(node: SchemaNode, keyword: string): Check | undefined {
    const child = node.child(keyword);
    return child && this.checkOf(child);
  }

  private assertions(node: SchemaNode): Check[] {
    return [...node.keywords].flatMap(([name, rule]): Check | [] => {
      if (name === "pattern") {
        const test = this.matcher.testOf(rule as string, node, name);
        return (value) => typeof value !== "string" || test(value);
      }
      if (name === "const" && typeof rule === "string") return (value) => value === rule;
      const holds = ASSERTIONS.get(name);
      const ofType = name === "type" && typeof rule === "string" ? TYPES[rule] : undefined;
      return ofType ?? (holds ? (value) => holds(value, rule as Json) : []);
    });
  }

  private ofObject(node: SchemaNode): Check<JsonObject>[] {
    const checks: Check<JsonObject>[] = [];
    const members = (keyword: string): [string, Check][] =>
      [...node.members(keyword)].map(([name, schema]) => [name, this.checkOf(schema)]);
    for (const name of stringsOf(node.data("required"))) checks.push((value) => Object.hasOwn(value, name));
    for (const [cause, names] of Object.entries(node.data("dependentRequired") ?? {})) {
      checks.push((value) => !Object.hasOwn(value, cause) || stringsOf(names).every((it) => Object.hasOwn(value, it)));
    }
    for (const [cause, check] of members("dependentSchemas")) {
      checks.push((value) => !Object.hasOwn(value, cause) || check(value));
    }
    const [ofNames, ofOthers] = [this.inner(node, "propertyNames"), this.inner(node, "additionalProperties")];
    if (ofNames) checks.push((value) => Object.keys(value).every(ofNames));
    const named = new Map(members("properties"));
    const patterns = members("patternProperties").map(([source, check]) => ({
      matches: this.matcher.testOf(source, node, "patternProperties"),
      check,
    }));
    if (named.size <= FEW_PROPERTIES && patterns.length === 0 && !ofOthers) {
      for (const [name, check] of named)
        checks.push((value) => !Object.hasOwn(value, name) || check(value[name] as Json));
      return checks;
    }
    checks.push((value) => {
      for (const key in value) {
        const item = value[key] as Json;
        const own = named.get(key);
        if (own && !own(item)) return false;
        let isOther = !own;
        for (const { matches, check } of patterns) {
          if (!matches(key)) continue;
          if (!check(item)) return false;
          isOther = false;
        }
        if (isOther && ofOthers && !ofOthers(item)) return false;
      }
      return true;
    });
    return checks;
  }

  private ofList(node: SchemaNode): Check<Json[]>[] {
    const checks: Check<Json[]>[] = [];
    const prefix = node.list("prefixItems").map((schema) => this.checkOf(schema));
    const [rest, contains] = [this.inner(node, "items"), this.inner(node, "contains")];
    if (prefix.length > 0) checks.push((list) => list.every((item, at) => (prefix[at] ?? rest)?.(item) ?? true));
    else if (rest) checks.push((list) => list.every(rest));
    if (!contains) return checks;
    const least = Number(node.data("minContains") ?? 1);
    const most = Number(node.data("maxContains") ?? Number.POSITIVE_INFINITY);
    checks.push((list) => {
      const found = howMany(list, contains, node.has("maxContains") ? most + 1 : least);
      return found >= least && found <= most;
    });
    return checks;
  }

  private inPlace(node: SchemaNode): Check[] {
    const [checks, anyOf, oneOf] = ["allOf", "anyOf", "oneOf"].map((name) =>
      node.list(name).map((schema) => this.checkOf(schema)),
    ) as [Check[], Check[], Check[]];
    if (node.ref) checks.unshift(this.reference(node.ref.core));
    if (node.has("anyOf")) checks.push((value) => anyOf.some((branch) => branch(value)));
    if (node.has("oneOf")) checks.push((value) => howMany(oneOf, (branch) => branch(value), 2) === 1);
    const [not, condition, met, unmet] = ["not", "if", "then", "else"].map((name) => this.inner(node, name));
    if (not) checks.push((value) => !not(value));
    if (condition) checks.push((value) => (condition(value) ? met : unmet)?.(value) ?? true);
    return checks;
  }
}
