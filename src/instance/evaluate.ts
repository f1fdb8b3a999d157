import { entriesOf, isObject, type Json, type JsonObject, keysOf, stringsOf } from "../json/value.js";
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

/**
 * Walks the reference graph beside a document, and keeps of each choice only the branch that the author meant.
 * A schema looks at a value once, so references that double at every level cost no more than others.
 */
export class Evaluator {
  constructor(
    private readonly library: LibraryChecks,
    private readonly matcher: Matcher,
    private readonly passesOver?: PassesOver,
  ) {}

  sparing(passesOver: PassesOver): Evaluator {
    return new Evaluator(this.library, this.matcher, passesOver);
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

  private applyToMember(schema: SchemaNode, at: Instance, key: string | number, outcome: Outcome): Outcome | undefined {
    const member = at.child(key);
    outcome.evaluated.add(member.key);
    if (this.passesOver?.(schema, member)) return undefined;
    const inner = this.evaluate(schema, member);
    if (!inner.isValid) outcome.addFaults(inner.faults);
    return inner;
  }

  /** For the keywords that cover the rest, where `false` means that the member should not be there. */
  private applyToRest(node: SchemaNode, keyword: string, at: Instance, keys: string[], outcome: Outcome): void {
    const schema = node.child(keyword);
    if (!schema) return;
    for (const key of keys) {
      outcome.evaluated.add(key);
      if (schema.always === false) outcome.faults.add({ at: at.child(key), node, keyword });
      else this.applyToMember(schema, at, key, outcome);
    }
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
        if (this.applyToMember(schema, at, key, outcome)?.isConstant) outcome.confirmed.add(key);
      }
      const causes = ofNames ? [...this.evaluate(ofNames, new Instance(key)).faults] : [];
      if (causes.length > 0) outcome.faults.add({ at: at.child(key), node, keyword: "propertyNames", causes });
    }
    this.applyToRest(node, "additionalProperties", at, others, outcome);
    for (const [cause, schema] of node.members("dependentSchemas")) {
      if (has(cause)) outcome.absorb(this.evaluate(schema, at));
    }
  }

  private applyToItems(node: SchemaNode, at: Instance, value: Json[], outcome: Outcome): void {
    const prefix = node.list("prefixItems").slice(0, value.length);
    for (const [index, schema] of prefix.entries()) this.applyToMember(schema, at, index, outcome);
    if (node.has("items")) this.applyToRest(node, "items", at, Object.keys(value).slice(prefix.length), outcome);

    const contains = node.child("contains");
    if (!contains) return;
    const items = value.map((_, index) => this.evaluate(contains, at.child(index)));
    const matches = items.flatMap((item, index) => (item.isValid ? String(index) : []));
    for (const index of matches) outcome.evaluated.add(index);
    outcome.isConstant ||= items.some((item) => item.isValid && item.isConstant);
    if (matches.length > Number(node.data("maxContains") ?? Number.POSITIVE_INFINITY)) {
      outcome.faults.add({ at, node, keyword: "maxContains", names: matches });
    }
    if (matches.length >= Number(node.data("minContains") ?? 1)) return;
    const causes = items.flatMap((item) => [...item.faults]);
    const fault: Fault = { at, node, keyword: "contains", names: matches, causes };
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
    const rest = Object.keys(at.value).filter((key) => !outcome.evaluated.has(key));
    this.applyToRest(node, keyword, at, rest, outcome);
  }
}
