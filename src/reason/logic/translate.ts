import { describePlace } from "../../diagnostics/place.js";
import type { JsonNumber } from "../../json/exact-number.js";
import { entriesOf, type Json, type JsonObject, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { acceptsAll } from "../../schema/same-schema.js";
import { FALSE, type Formula, type Kind, Logic, TRUE } from "./formula.js";
import { unevaluatedItems, unevaluatedProperties } from "./unevaluated.js";

export interface TranslateOptions {
  /** The evaluator, for what no formula can say. */
  accepts(node: SchemaNode, value: Json): boolean;
  metaSchemaAccepts(node: SchemaNode, value: Json): boolean;
  /** Throws for a text that is no regular expression. */
  testOf(source: string, node: SchemaNode, keyword: string): (text: string) => boolean;
  /** One node for all that state the same. */
  lookalike?(node: SchemaNode): SchemaNode;
  /** Keywords to read as if they were not there; "false" is the schema that allows nothing. */
  ignores?(node: SchemaNode, keyword: string): boolean;
}

const SIZED: Record<string, Kind> = { Length: "string", Items: "array", Properties: "object" };

/** Turns schemas into formulas that hold of exactly the values that they accept. `format` is not asserted. */
export class Translator {
  readonly logic = new Logic();
  readonly lookalike: (node: SchemaNode) => SchemaNode;
  private readonly spelt = new Map<SchemaNode, Formula | undefined>();

  constructor(private readonly options: TranslateOptions) {
    this.lookalike = options.lookalike ?? (({ core }) => core);
  }

  /** Nothing of the schema is read until the formula is used. */
  of(schema: SchemaNode | undefined): Formula {
    if (!schema || acceptsAll(schema)) return TRUE;
    const node = this.lookalike(schema);
    if (node.always === false) return this.spell(node);
    return this.logic.named(`schema ${node.id}`, () => this.spell(node));
  }

  /** For a schema that applies to the same value as its parent. */
  spell(schema: SchemaNode | undefined): Formula {
    if (!schema) return TRUE;
    const node = this.lookalike(schema);
    if (node.always === false) return this.options.ignores?.(node, "false") ? TRUE : FALSE;
    if (this.spelt.has(node)) return this.spelt.get(node) ?? this.opaque(node, "a choice that leads back to itself");
    this.spelt.set(node, undefined);
    try {
      const parts = [...node.keywords.keys()].map((name) => this.keyword(node, name));
      const formula = parts.includes(undefined)
        ? this.opaque(node, "too many branches decide what is unevaluated")
        : this.logic.all(parts as Formula[]);
      this.spelt.set(node, formula);
      return formula;
    } catch (thrown) {
      this.spelt.delete(node);
      throw thrown;
    }
  }

  private opaque(node: SchemaNode, what: string): Formula {
    const why = `${what}, at ${describePlace(node.place())}`;
    return this.logic.intern(`?${node.id}`, { is: "opaque", why, test: (value) => this.options.accepts(node, value) });
  }

  private metaSchema(node: SchemaNode, url: string): Formula {
    const why = `the meta-schema ${url}, at ${describePlace(node.place("$ref"))}`;
    const test = (value: Json): boolean => this.options.metaSchemaAccepts(node, value);
    return this.logic.intern(`?${url}`, { is: "opaque", why, test });
  }

  private pattern(source: string, node: SchemaNode, keyword: string): Formula {
    const test = this.options.testOf(source, node, keyword);
    return this.logic.pattern(regExpOf(source) as RegExp, test);
  }

  /** The names that a node's `patternProperties` match, each with its schema. */
  patternsOf(node: SchemaNode): [Formula, SchemaNode][] {
    return [...node.members("patternProperties")].map(([source, schema]) => [
      this.pattern(source, node, "patternProperties"),
      schema,
    ]);
  }

  /** What one keyword says. Undefined where that takes too long to spell out. */
  keyword(node: SchemaNode, name: string): Formula | undefined {
    if (this.options.ignores?.(node, name)) return TRUE;
    const { logic } = this;
    const rule = node.data(name) as Json;
    const ofKind = (kind: Kind, formula: Formula): Formula => logic.implies(logic.kind(kind), formula);
    const branches = (): Formula[] => node.list(name).map((branch) => this.spell(branch));
    const [, end, sized = ""] = /^(min|max)(Length|Items|Properties)$/.exec(name) ?? [];
    const kind = SIZED[sized];
    if (kind)
      return end === "min" ? ofKind(kind, logic.size(kind, Number(rule))) : logic.size(kind, Number(rule) + 1).not;
    switch (name) {
      case "$ref":
        return typeof rule === "string" ? this.metaSchema(node, rule) : this.spell(node.ref);
      case "allOf":
        return logic.all(branches());
      case "anyOf":
        return logic.any(branches());
      case "oneOf":
        return logic.one(branches());
      case "not":
        return this.spell(node.child(name)).not;
      case "then":
      case "else": {
        if (!node.has("if")) return TRUE;
        const condition = this.spell(node.child("if"));
        return logic.implies(name === "then" ? condition : condition.not, this.spell(node.child(name)));
      }
      case "type":
        return logic.any(stringsOf(rule).map((it) => (it === "integer" ? logic.multiple(1) : logic.kind(it as Kind))));
      case "const":
        return logic.among([rule]);
      case "enum":
        return logic.among(rule as Json[]);
      case "minimum":
      case "exclusiveMinimum":
        return ofKind("number", logic.above(rule as JsonNumber, name === "minimum"));
      case "maximum":
      case "exclusiveMaximum":
        return logic.above(rule as JsonNumber, name !== "maximum").not;
      case "multipleOf":
        return ofKind("number", logic.multiple(rule as JsonNumber));
      case "pattern":
        return ofKind("string", this.pattern(rule as string, node, name));
      case "required":
        return ofKind("object", logic.all(stringsOf(rule).map((key) => logic.member(key))));
      case "dependentRequired":
        return logic.all(
          entriesOf(rule as JsonObject).flatMap(([cause, keys]) =>
            stringsOf(keys).map((key) => logic.implies(logic.member(cause), logic.member(key))),
          ),
        );
      case "dependentSchemas":
        return logic.all([...node.members(name)].map(([key, it]) => logic.implies(logic.member(key), this.spell(it))));
      case "properties":
        return logic.all([...node.members(name)].map(([key, it]) => logic.member(key, this.of(it).not).not));
      case "patternProperties":
        return logic.all(this.patternsOf(node).map(([names, it]) => logic.someMember(names, this.of(it).not).not));
      case "additionalProperties": {
        const covered = [
          logic.among([...node.members("properties").keys()]),
          ...this.patternsOf(node).map(([it]) => it),
        ];
        return logic.someMember(logic.any(covered).not, this.of(node.child(name)).not).not;
      }
      case "propertyNames":
        return logic.someMember(this.of(node.child(name)).not, TRUE).not;
      case "unevaluatedProperties":
        return unevaluatedProperties(this, node);
      case "prefixItems":
        return logic.all(node.list(name).map((it, index) => logic.item(index, this.of(it).not).not));
      case "items":
        return logic.someItems(node.list("prefixItems").length, 1, this.of(node.child(name)).not).not;
      case "contains": {
        const some = (least: number): Formula => logic.someItems(0, least, this.of(node.child(name)));
        const tooMany = node.has("maxContains") ? some(Number(node.data("maxContains")) + 1) : FALSE;
        return logic.all([ofKind("array", some(Number(node.data("minContains") ?? 1))), tooMany.not]);
      }
      case "uniqueItems":
        return rule === true ? logic.duplicates().not : TRUE;
      case "unevaluatedItems":
        return unevaluatedItems(this, node);
      default:
        return TRUE;
    }
  }
}
