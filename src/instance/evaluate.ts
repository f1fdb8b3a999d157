import { entriesOf, isObject, type Json, type JsonObject, keysOf, member, stringsOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { ASSERTIONS } from "./assertions.js";
import { chooseBranch, meantItem } from "./choose-branch.js";
import { type Fault, Instance, Outcome } from "./fault.js";
import type { Matcher } from "./matcher.js";

/** The two things that only a library can check. Each gives what is wrong, if anything. */
export interface LibraryChecks {
  format(node: SchemaNode, value: Json): string | undefined;
  metaSchema(node: SchemaNode, value: Json): string | undefined;
}

/** Whether a member is known to fit a schema, and needs no walk. */
type PassesOver = (schema: SchemaNode, member: Instance) => boolean;

const UNDER_WAY = new Outcome();
const ANY_KEY = (): boolean => true;

/**
 * Memory must not grow with a document's faults. Past so many visited values, a valid member is not walked. Past the
 * second number, and past so many faults of one value, a faulty member is only counted, unless it is the first.
 */
const MAX_VISITED = { walked: 10_000, listed: 40_000 };
const MAX_FAULTS_OF_A_VALUE = 1000;

function* indicesOf({ length }: Json[], from = 0): Generator<string> {
  for (let index = from; index < length; index++) yield String(index);
}

/**
 * Walks the reference graph beside a document, and keeps of each choice only the branch that the author meant.
 * A schema looks at a value once, so references that double at every level cost no more than others.
 */
export class Evaluator {
  constructor(
    private readonly library: LibraryChecks,
    private readonly matcher: Matcher,
    /** A verdict that keeps nothing of the value. */
    private readonly accepts = (schema: SchemaNode, value: Json): boolean =>
      this.evaluate(schema, new Instance(value)).isValid,
    private readonly passesOver?: PassesOver,
  ) {}

  sparing(passesOver: PassesOver): Evaluator {
    return new Evaluator(this.library, this.matcher, this.accepts, passesOver);
  }

  evaluate(node: SchemaNode, at: Instance): Outcome {
    const known = at.outcomes.get(node);
    if (known && known !== UNDER_WAY) return known;
    const outcome = new Outcome();
    // A choice that leads back to itself gives no reason to accept the value.
    if (known || node.always === false) {
      outcome.faults.add({ at, node, keyword: "false" });
      at.outcomes.set(node, outcome);
      return outcome;
    }

    at.outcomes.set(node, UNDER_WAY);
    this.assert(node, at, outcome);
    if (Array.isArray(at.value)) this.applyToItems(node, at, at.value, outcome);
    else if (isObject(at.value)) this.applyToProperties(node, at, at.value, outcome);
    this.applyInPlace(node, at, outcome);
    this.applyToUnevaluated(node, at, outcome);
    at.outcomes.set(node, outcome);
    return outcome;
  }

  private assert(node: SchemaNode, at: Instance, outcome: Outcome): void {
    for (const [keyword, rule] of node.keywords) {
      const holds =
        keyword === "pattern" && typeof at.value === "string"
          ? this.matcher.testOf(rule as string, node, keyword)(at.value)
          : ASSERTIONS.get(keyword)?.(at.value, rule as Json);
      if (holds === false) outcome.faults.add({ at, node, keyword });
      else if (keyword === "const" || keyword === "enum") outcome.isConstant = true;
      else if (keyword === "format" || (keyword === "$ref" && typeof rule === "string")) {
        const detail = this.library[keyword === "format" ? "format" : "metaSchema"](node, at.value);
        if (detail !== undefined) outcome.faults.add({ at, node, keyword, detail });
      }
    }
  }

  /** Counts a faulty member in place of its faults, if there are enough of those. */
  private isUnlisted(node: SchemaNode, at: Instance, outcome: Outcome): boolean {
    if (outcome.faultCount < (at.visited.count < MAX_VISITED.listed ? MAX_FAULTS_OF_A_VALUE : 1)) return false;
    outcome.unlisted ??= { at, node, keyword: "unlisted", count: 0 };
    outcome.faults.add(outcome.unlisted);
    outcome.unlisted.count++;
    return true;
  }

  private applyToMember(schema: SchemaNode, at: Instance, key: string | number, outcome: Outcome): Outcome | undefined {
    if (at.visited.count >= MAX_VISITED.walked || outcome.faultCount >= MAX_FAULTS_OF_A_VALUE) {
      const value = member(at.value, String(key)) as Json;
      const fits = this.accepts(schema, value);
      // A constant still tells which branch was meant.
      const mayTell =
        key === "@type" ||
        (typeof value === "string" && (schema.core.has("const") || schema.core.has("enum")) && isObject(at.value));
      if (fits ? !mayTell || at.visited.count >= 2 * MAX_VISITED.listed : this.isUnlisted(schema, at, outcome))
        return undefined;
    }
    const child = at.child(key);
    if (this.passesOver?.(schema, child)) return undefined;
    const inner = this.evaluate(schema, child);
    if (!inner.isValid) outcome.addFaults(inner.faults);
    return inner;
  }

  /** For the keywords that cover the rest, where `false` means that the member should not be there. */
  private applyToRest(node: SchemaNode, keyword: string, at: Instance, keys: Iterable<string>, outcome: Outcome): void {
    const schema = node.child(keyword);
    if (!schema) return;
    for (const key of keys) {
      if (schema.always !== false) this.applyToMember(schema, at, key, outcome);
      else if (!this.isUnlisted(node, at, outcome)) outcome.faults.add({ at: at.child(key), node, keyword });
    }
    outcome.evaluated.add(ANY_KEY);
  }

  private applyToProperties(node: SchemaNode, at: Instance, value: JsonObject, outcome: Outcome): void {
    const has = (name: string): boolean => Object.hasOwn(value, name);
    const missing: string[] = [];
    for (const name of (node.data("required") ?? []) as string[]) {
      if (has(name)) outcome.known.add(name);
      else missing.push(name);
    }
    if (missing.length > 0) outcome.faults.add({ at, node, keyword: "required", names: missing });
    for (const [cause, names] of entriesOf((node.data("dependentRequired") ?? {}) as JsonObject)) {
      for (const name of has(cause) ? stringsOf(names) : []) {
        if (!has(name)) outcome.faults.add({ at, node, keyword: "dependentRequired", names: [name, cause] });
      }
    }
    const [properties, ofNames] = [node.members("properties"), node.child("propertyNames")];
    const patterned = node.members("patternProperties");
    const others: string[] = [];
    const covered = new Set<string>();
    const looksAtKeys = properties.size + patterned.size > 0 || ofNames || node.has("additionalProperties");
    for (const key of looksAtKeys ? keysOf(value) : []) {
      const named = properties.get(key);
      const schemas = named ? [named] : [];
      for (const [pattern, schema] of patterned) {
        if (this.matcher.testOf(pattern, node, "patternProperties")(key)) schemas.push(schema);
      }
      if (schemas.length === 0) others.push(key);
      for (const schema of schemas) {
        outcome.known.add(key);
        covered.add(key);
        if (this.applyToMember(schema, at, key, outcome)?.isConstant) outcome.confirmed.add(key);
      }
      const causes = ofNames ? [...this.evaluate(ofNames, new Instance(key)).faults] : [];
      if (causes.length > 0 && !this.isUnlisted(node, at, outcome))
        outcome.faults.add({ at: at.child(key), node, keyword: "propertyNames", causes });
    }
    if (covered.size > 0) outcome.evaluated.add((key) => covered.has(key));
    this.applyToRest(node, "additionalProperties", at, others, outcome);
    for (const [cause, schema] of node.members("dependentSchemas")) {
      if (has(cause)) outcome.absorb(this.evaluate(schema, at));
    }
  }

  private applyToItems(node: SchemaNode, at: Instance, value: Json[], outcome: Outcome): void {
    const prefix = node.list("prefixItems").slice(0, value.length);
    for (const [index, schema] of prefix.entries()) this.applyToMember(schema, at, index, outcome);
    if (prefix.length > 0) outcome.evaluated.add((key) => Number(key) < prefix.length);
    this.applyToRest(node, "items", at, indicesOf(value, prefix.length), outcome);

    const contains = node.child("contains");
    if (!contains) return;
    const items: Outcome[] = [];
    const matches = new Uint8Array(value.length).map((_, index) => {
      if (index > 0 && at.visited.count >= MAX_VISITED.walked)
        return Number(this.accepts(contains, value[index] as Json));
      items.push(this.evaluate(contains, at.child(index)));
      return Number(items[index]?.isValid);
    });
    const count = matches.reduce((sum, it) => sum + it, 0);
    outcome.evaluated.add((key) => matches[Number(key)] === 1);
    outcome.isConstant ||= items.some((item) => item.isValid && item.isConstant);
    if (count > Number(node.data("maxContains") ?? Number.POSITIVE_INFINITY)) {
      outcome.faults.add({ at, node, keyword: "maxContains", count });
    }
    if (count >= Number(node.data("minContains") ?? 1)) return;
    const causes = items.flatMap((item) => [...item.faults]);
    const fault: Fault = { at, node, keyword: "contains", count, causes };
    outcome.addFaults(meantItem(at, items)?.faults ?? [fault]);
  }

  private applyInPlace(node: SchemaNode, at: Instance, outcome: Outcome): void {
    if (node.ref) outcome.absorb(this.evaluate(node.ref, at));
    for (const part of node.list("allOf")) outcome.absorb(this.evaluate(part, at));
    for (const keyword of ["anyOf", "oneOf"]) {
      if (!node.has(keyword)) continue;
      const branches = node.list(keyword).map((branch) => this.evaluate(branch, at));
      const passed = branches.filter((branch) => branch.isValid);
      for (const branch of passed) outcome.absorb(branch);
      if (branches.length === 0) outcome.faults.add({ at, node, keyword: "false" });
      else if (passed.length === 0) outcome.absorb(chooseBranch(at, branches));
      else if (keyword === "oneOf" && passed.length > 1) {
        const names = branches.flatMap((branch, index) => (branch.isValid ? String(index) : []));
        outcome.faults.add({ at, node, keyword, names });
      }
    }
    const [not, condition] = [node.child("not"), node.child("if")];
    if (not && this.evaluate(not, at).isValid) outcome.faults.add({ at, node, keyword: "not" });
    if (!condition) return;
    const test = this.evaluate(condition, at);
    if (test.isValid) outcome.absorb(test);
    const consequence = node.child(test.isValid ? "then" : "else");
    if (consequence) outcome.absorb(this.evaluate(consequence, at));
  }

  /** A member that a failed subschema covers is not blamed a second time: the value is invalid either way. */
  private applyToUnevaluated(node: SchemaNode, at: Instance, outcome: Outcome): void {
    const keyword = Array.isArray(at.value) ? "unevaluatedItems" : "unevaluatedProperties";
    if (!node.has(keyword) || !(Array.isArray(at.value) || isObject(at.value))) return;
    if (outcome.evaluated.has(ANY_KEY)) return;
    const [keys, tests] = [
      Array.isArray(at.value) ? indicesOf(at.value) : Object.keys(at.value),
      [...outcome.evaluated],
    ];
    function* rest(): Generator<string> {
      for (const key of keys) if (!tests.some((isEvaluated) => isEvaluated(key))) yield key;
    }
    this.applyToRest(node, keyword, at, rest(), outcome);
  }
}
