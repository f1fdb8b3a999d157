import { count } from "../../diagnostics/format.js";
import { nameOfType } from "../../instance/sketch.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsUpTo, unionsOf } from "../../schema/query/in-place.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { statedTypes } from "../../schema/query/values.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { code, series } from "./asciidoc-text.js";

/** A cross-reference to the clause that specifies a schema, if another one does. */
export type ClauseOf = (node: SchemaNode) => string | undefined;

const MAX_LEVELS = 3;
const MAX_VALUES = 12;
const BOUNDS = {
  minimum: "is at least",
  exclusiveMinimum: "is greater than",
  maximum: "is at most",
  exclusiveMaximum: "is less than",
  multipleOf: "is a multiple of",
};
const INFINITIVES: Record<string, string> = { is: "be", has: "have", contains: "contain", matches: "match" };

const literal = (value: Json): string => code(previewJson(value, Infinity));
const distinct = (texts: string[]): string[] => [...new Set(texts)];
/** "either" shows where the choice begins, inside a longer phrase. */
const either = (choices: string[]): string =>
  choices.length < 2 ? choices.join("") : `either ${choices.join(choices.length > 2 ? ", or " : " or ")}`;
/** "has a member" as it follows SHALL. */
const afterShall = (trait: string): string =>
  trait
    .replace(/^(is|has|contains|matches)\b/, (verb) => INFINITIVES[verb] as string)
    .replace(/^be not empty$/, "be non-empty");
const members = (names: string[]): string =>
  `the ${names.length === 1 ? "member" : "members"} ${series(names.map(code), "and")}`;

/**
 * Words the rules that a block's own schema adds. Each statement follows from the schema; a rule that has no plain
 * wording is left to the requirement's own statement, which demands the whole schema.
 */
export class SchemaStatements {
  constructor(private readonly clauseOf: ClauseOf) {}

  private sizes(facet: SchemaNode, suffix: string, unit: string): string[] {
    const [least, most] = [`min${suffix}`, `max${suffix}`].map((keyword) => Number(facet.data(keyword)));
    if (least === 1 && Number.isNaN(most)) return ["is not empty"];
    if (least === most) return [`has exactly ${count(least as number, unit)}`];
    return [
      ...(least ? [`has at least ${count(least, unit)}`] : []),
      ...(Number.isNaN(most) ? [] : [`has at most ${count(most as number, unit)}`]),
    ];
  }

  /** What a value of a type does, as in "has at least 1 item". */
  private traits(type: string, facets: SchemaNode[], level: number): string[] {
    const inner = (node: SchemaNode | undefined, words: (phrase: string) => string): string[] => {
      const phrase = node && this.phrase(node, level + 1);
      return phrase ? [words(/, | or | and /.test(phrase) ? `(${phrase})` : phrase)] : [];
    };
    if (type === "object") {
      const required = requiredOf(facets);
      const fixed = required.flatMap((name) =>
        facets.flatMap((facet) => {
          const schema = facet.members("properties").get(name)?.core;
          return schema?.has("const") ? `${code(name)} set to ${literal(schema.data("const") as Json)}` : [];
        }),
      );
      if (required.length === 0) {
        // What `contains` asks of an item is often no more than this.
        const constants = facets
          .flatMap((facet) => [...facet.members("properties")])
          .filter(([, it]) => it.core.has("const"));
        const words = constants.map(
          ([name, it]) => `has ${literal(it.core.data("const") as Json)} as any ${code(name)}`,
        );
        return level > 0 ? words : [];
      }
      return [required.length === fixed.length ? `has ${series(fixed, "and")}` : `has ${members(required)}`];
    }
    return facets.flatMap((facet) => {
      if (type === "string") {
        const patterns = stringsOf(facet.data("pattern")).map((it) => `matches the pattern ${code(it)}`);
        return [...this.sizes(facet, "Length", "character"), ...patterns];
      }
      if (type === "array") {
        return [
          ...this.sizes(facet, "Items", "item"),
          ...(facet.data("uniqueItems") === true ? ["has no item twice"] : []),
          ...(facet.data("minContains") === 0 ? [] : inner(facet.child("contains"), (it) => `contains ${it}`)),
        ];
      }
      const bounds = type === "number" || type === "integer" ? Object.entries(BOUNDS) : [];
      return bounds.flatMap(([keyword, words]) => (facet.has(keyword) ? `${words} ${facet.data(keyword)}` : []));
    });
  }

  /** Without `type`, a keyword binds only values of its own type. */
  private traitsByType(facets: SchemaNode[], level: number): [noun: string, traits: string[]][] {
    return ["object", "array", "string", "number"]
      .map((type): [string, string[]] => [nameOfType(type), distinct(this.traits(type, facets, level))])
      .filter(([, traits]) => traits.length > 0);
  }

  /** What follows "SHALL be". */
  private phrase(node: SchemaNode, level = 0): string | undefined {
    if (level > MAX_LEVELS) return undefined;
    const { own: facets, named: clauses } = conjunctsUpTo(node, this.clauseOf);
    const fixed = facets.find((facet) => facet.has("const") || facet.has("enum"));
    const values = fixed?.has("const") ? [fixed.data("const") as Json] : (fixed?.data("enum") as Json[] | undefined);
    if (values && values.length > MAX_VALUES) return `one of the ${values.length} values that the schema lists`;
    if (values?.length) return series(values.map(literal), "or");
    const conforms = clauses.length > 0 ? [`conforms to ${series(clauses, "and")}`] : [];
    const types = statedTypes(facets) ?? [];
    const choices = unionsOf(facets).map(({ branches }) => branches.map((it) => this.phrase(it, level + 1)));
    const choice = types.length === 0 ? choices.find((all) => all.length > 0 && all.every(Boolean)) : undefined;
    if (choice && conforms.length === 0) return either(distinct(choice as string[]));
    const withTraits = (noun: string, traits: string[]): string =>
      traits.length > 0 ? `${noun} that ${series(distinct(traits), "and")}` : noun;
    const ofType = (type: string): string => {
      const phrase = withTraits(nameOfType(type), [...conforms, ...this.traits(type, facets, level)]);
      const ofItems = facets.flatMap((it) => (type === "array" && !it.has("prefixItems") && it.child("items")) || []);
      const item = ofItems.map((it) => this.phrase(it, level + 1)).find(Boolean);
      if (!item) return phrase;
      // What follows a nested phrase must not read as a part of it.
      const words = `${phrase}${phrase === nameOfType("array") ? "" : ", and"} in which every item is ${item}`;
      return level > 0 || types.length > 1 ? `(${words})` : words;
    };
    if (types.length > 0) return either(types.map(ofType));
    const conditional = this.traitsByType(facets, level).map(
      ([noun, traits]) => `${series(traits, "and")} if it is ${noun}`,
    );
    if (clauses.length > 0) return withTraits(`a valid ${series(clauses, "and")}`, conditional);
    return conditional.length > 0 ? withTraits("a value", conditional) : undefined;
  }

  private ofChoices(facets: SchemaNode[], subject: string): string[] {
    return unionsOf(facets).flatMap(({ branches, exclusive }) => {
      const sets = branches.map((branch) => requiredOf(conjunctsUpTo(branch, this.clauseOf).own));
      if (sets.length < 2 || sets.some((names) => names.length === 0)) return [];
      const isOnlyPresence = branches.every((branch) => constraintsOf(branch.core).join() === "required");
      const options = distinct(sets.map((names) => names.map(code).join(" with ")));
      const amount = exclusive && isOnlyPresence ? "exactly one" : "at least one";
      return options.length < 2 ? [] : `${subject} SHALL have ${amount} of the members ${series(options, "or")}.`;
    });
  }

  /** Only an `if` that tests nothing but presence and constants, since half a condition would overstate the rule. */
  private ofCondition(facet: SchemaNode, subject: string): string[] {
    const [test, then] = [facet.child("if")?.core, facet.child("then")];
    if (!test || !then || constraintsOf(test).some((it) => it !== "required" && it !== "properties")) return [];
    const demanded = requiredOf(conjunctsUpTo(then, this.clauseOf).own);
    const clauses = distinct([...declaredNames([test]), ...requiredOf([test])]).map((name) => {
      const schema = test.members("properties").get(name)?.core;
      if (!schema) return `${code(name)} is present`;
      const [keyword, ...others] = constraintsOf(schema);
      const contained = schema.child("contains")?.core;
      if (others.length > 0) return undefined;
      if (keyword === "const" || keyword === "enum") return `${code(name)} is ${this.phrase(schema)}`;
      const isConstant = contained && constraintsOf(contained).join() === "const";
      return isConstant ? `${code(name)} contains ${this.phrase(contained)}` : undefined;
    });
    if (demanded.length === 0 || clauses.length === 0 || clauses.includes(undefined)) return [];
    return [`If ${series(clauses as string[], "and")}, ${subject.toLowerCase()} SHALL have ${members(demanded)}.`];
  }

  /** @param around the members that lead to this object, innermost first */
  private ofMembers(facets: SchemaNode[], around: string[]): string[] {
    const required = requiredOf(facets);
    return facets
      .flatMap((facet) => [...facet.members("properties")])
      .flatMap(([name, schema]) => {
        const path = [name, ...around];
        const member = `member ${path.map(code).join(" of ")}`;
        if (schema.core.always === false) return `The ${member} SHALL NOT be present.`;
        const phrase = this.phrase(schema);
        const own = phrase?.startsWith("a value that")
          ? this.traitsByType(conjunctsUpTo(schema, this.clauseOf).own, 0).map(
              ([noun, traits]) => `If the ${member} is ${noun}, it SHALL ${series(traits.map(afterShall), "and")}.`,
            )
          : [`The ${member}${required.includes(name) ? "" : ", if present,"} SHALL be ${phrase}.`];
        const isInline = !schema.ref && path.length < MAX_LEVELS;
        return [
          ...(phrase ? own : []),
          ...(isInline && !phrase?.includes(" set to ")
            ? this.ofMembers(conjunctsUpTo(schema, this.clauseOf).own, path)
            : []),
        ];
      });
  }

  of(root: SchemaNode): string[] {
    const { own: facets } = conjunctsUpTo(root, this.clauseOf);
    const required = requiredOf(facets);
    const types = statedTypes(facets);
    const isAlwaysObject = types?.join() === "object";
    const subject = isAlwaysObject ? "The object" : "An object";
    const whole = isAlwaysObject
      ? "a JSON object"
      : types || unionsOf(facets).length > 0
        ? this.phrase(root)
        : undefined;
    const ofOthers = facets.flatMap((facet) => {
      const dependents = facet.data("dependentRequired");
      const isClosed = ["additionalProperties", "unevaluatedProperties"].some(
        (it) => facet.child(it)?.core.always === false,
      );
      return [
        ...(isObject(dependents) ? entriesOf(dependents) : [])
          .filter(([, names]) => stringsOf(names).length > 0)
          .map(([name, names]) => `If ${code(name)} is present, the object SHALL have ${members(stringsOf(names))}.`),
        ...this.ofCondition(facet, subject),
        ...(isClosed ? [`${subject} SHALL NOT have a member that the schema does not declare.`] : []),
      ];
    });
    return distinct([
      ...(whole ? [`The value SHALL be ${whole}.`] : []),
      ...(required.length > 0 ? [`${subject} SHALL have ${members(required)}.`] : []),
      ...this.ofChoices(facets, subject),
      ...this.ofMembers(facets, []),
      ...ofOthers,
    ]);
  }
}
