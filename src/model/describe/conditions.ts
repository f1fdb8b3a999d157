import { cached } from "../../cache.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf, facetsOf, type Union, unionsOf } from "../../schema/query/in-place.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { namedConstants } from "../../schema/query/values.js";
import type { Alternative } from "./alternatives.js";
import type { Condition } from "./description.js";

/** A condition that is nested deeper than this is past reading in a cell. */
const MAX_NESTING = 3;
const UNWORDED = "a rule holds";

/** What an object's rules say of its members only in some cases. */
export interface Conditional {
  /** By property name, and then by their wording. */
  conditions: Map<string, Map<string, Condition>>;
  /** The schemas that declare a property in those cases. */
  declared: Map<string, SchemaNode[]>;
}

/** A property's name without its prefix or namespace. */
export function localName(name: string): string {
  return name.replace(/^.*[:/#](?=.)/, "");
}

export function constantText(value: Json): string {
  return typeof value === "string" && value !== "" ? value : previewJson(value, 1000);
}

class ConditionReader implements Conditional {
  readonly conditions = new Map<string, Map<string, Condition>>();
  readonly declared = new Map<string, SchemaNode[]>();
  private readonly seen = new Set<SchemaNode>();

  constructor(private readonly names: string[]) {}

  /** Prefixes are left out, unless they tell two properties apart. */
  private short(name: string): string {
    return this.names.some((other) => other !== name && localName(other) === localName(name)) ? name : localName(name);
  }

  private note(names: readonly string[], brief: string, full = brief): void {
    for (const name of names) cached(this.conditions, name, () => new Map()).set(brief, { brief, full });
  }

  private declare(facets: Conjuncts): void {
    for (const [name, schema] of facets.flatMap((facet) => [...facet.members("properties")])) {
      this.declared.set(name, [...(this.declared.get(name) ?? []), schema]);
    }
  }

  /** The sets of names of which one has to be there. */
  private choices({ branches }: Union, within: readonly SchemaNode[] = []): string[][] {
    return branches.flatMap((branch) => {
      // A union that leads back to itself adds no choice of its own.
      if (within.includes(branch)) return [];
      const facets = facetsOf([branch]);
      this.declare(facets);
      const [nested] = unionsOf(facets);
      return (nested ? this.choices(nested, [...within, branch]) : [[]]).map((names) => [
        ...requiredOf(facets),
        ...names,
      ]);
    });
  }

  private test(node: SchemaNode, nesting = 0): string {
    if (nesting > MAX_NESTING) return UNWORDED;
    const facets = facetsOf([node]);
    const tested = new Map(facets.flatMap((facet) => [...facet.members("properties")]));
    const clauses = [...new Set([...tested.keys(), ...requiredOf(facets)])].map((name) => {
      const schema = tested.get(name);
      const values = schema ? namedConstants(schema).map(constantText) : [];
      if (!schema || values.length === 0) return `${this.short(name)} ${schema ? "matches a rule" : "is present"}`;
      return `${this.short(name)} ${schema.core.has("contains") ? "contains" : "is"} ${values.join(" or ")}`;
    });
    const either = unionsOf(facets).map(({ branches }) =>
      branches.map((branch) => this.test(branch, nesting + 1)).join(" or "),
    );
    const negated = childrenOf(facets, "not").map((rule) => `not (${this.test(rule, nesting + 1)})`);
    return [...clauses, ...either, ...negated].join(" and ") || UNWORDED;
  }

  private consequence(node: SchemaNode | undefined, when: string): void {
    if (!node || this.seen.has(node)) return;
    this.seen.add(node);
    const facets = facetsOf([node]);
    const required = requiredOf(facets);
    this.declare(facets);
    this.note(required, `required ${when}`);
    for (const name of declaredNames(facets)) {
      if (facets.some((facet) => facet.members("properties").get(name)?.core.always === false)) {
        this.note([name], `not allowed ${when}`);
      } else if (!this.names.includes(name) && !required.includes(name)) this.note([name], `applies ${when}`);
    }
    this.read(facets, unionsOf(facets), when);
  }

  /** @param when the condition under which all of this holds, or "" */
  read(facets: Conjuncts, unions: readonly Union[], when = ""): this {
    const also = (text: string): string => (when ? `${text}, ${when}` : text);
    for (const union of unions) {
      const choices = this.choices(union);
      if (choices.some((names) => names.length === 0)) continue;
      const listed = new Set(choices.map((names) => names.map((name) => this.short(name)).join(" + ")));
      const [brief, full] = union.exclusive ? ["exactly 1 of", "exactly one"] : ["1 of", "at least one"];
      const names = also([...listed].join(", "));
      this.note(
        choices.flat(),
        `${brief}: ${names}`,
        listed.size > 1 ? `${full} is required: ${names}` : also("required"),
      );
    }
    for (const facet of facets) {
      const test = facet.child("if");
      if (test) this.consequence(facet.child("then"), also(`if ${this.test(test)}`));
      if (test) this.consequence(facet.child("else"), also(`unless ${this.test(test)}`));
      const dependents = facet.data("dependentRequired");
      for (const [name, others] of isObject(dependents) ? entriesOf(dependents) : []) {
        this.note(stringsOf(others), also(`required if ${this.short(name)} is present`));
      }
      for (const [name, schema] of facet.members("dependentSchemas")) {
        this.consequence(schema, also(`if ${this.short(name)} is present`));
      }
      const banned = facet.child("not")?.core;
      const names = banned?.keywords.size === 1 ? requiredOf([banned]) : [];
      const together = `not together: ${names.map((name) => this.short(name)).join(", ")}`;
      this.note(names, also(names.length > 1 ? together : "not allowed"));
    }
    return this;
  }
}

export function conditionalOf({ facets, refinements }: Alternative): Conditional {
  return new ConditionReader(declaredNames(facets)).read(facets, refinements);
}
