import { info } from "../../diagnostics/diagnostic.js";
import { fieldNameOf } from "../../form-data/field-names.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom, stringsOf } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { typeNameAt } from "../labels.js";
import type { Definitions } from "./definitions.js";
import { BOUNDS } from "./drawn-keywords.js";
import { allOf, anyOf, distinctJson } from "./outline.js";
import { unicodePattern } from "./patterns.js";
import { lowerUnevaluated } from "./unevaluated.js";

const COPIED = new Set(["const", ...Object.values(BOUNDS).flat()]);
const RELAXED_AWAY = new Set(["not", "minItems", "contains"]);

/** A record has a property under its name, and a form may have it under another. */
const keysOf = (name: string): string[] => [...new Set([name, fieldNameOf(name)])];

/** One schema with the keywords of all of these, as far as they do not meet. */
export function joinSchemas(schemas: Json[]): Json {
  if (schemas.includes(false)) return false;
  if (schemas.length === 0) return true;
  const members = distinctJson(schemas.filter(isObject).filter((schema) => Object.keys(schema).length > 0));
  if (members.length < 2) return allOf(members);
  const groupsOf = (schema: JsonObject): string[] => Object.keys(schema).map((key) => keywordOf(key).group ?? key);
  const groups = members.flatMap((schema) => [...new Set(groupsOf(schema))]);
  const isApart = new Set(groups).size === groups.length && !groups.includes("$ref");
  // After a tuple, Ajv skips the keywords beside it for a shorter list.
  const hasTuple = members.some(({ items }) => Array.isArray(items));
  const isSkipped = hasTuple && members.some((it) => "contains" in it || "uniqueItems" in it);
  return isApart && !isSkipped ? Object.assign({}, ...members) : allOf(members);
}

/** Writes schemas in draft-07 for their verdicts alone: no annotation, no `format`, and nothing merged. */
export class Checks {
  /** For the `if` of a relaxed schema, which has to go on picking the same values. */
  private readonly exact: Checks;

  constructor(
    private readonly definitions: Definitions,

    readonly relax: boolean,
  ) {
    this.exact = relax ? new Checks(definitions, false) : this;
  }

  of(schema: SchemaNode): Json {
    const node = schema.core;
    if (node.always !== undefined) return node.always;
    const write = (): Json => this.keywords(node, constraintsOf(node));
    if (node.children.length === 0) return write();
    return this.definitions.use(`check ${this.relax} ${node.id}`, `${typeNameAt(node.origin) ?? ""} rule`, write);
  }

  /** The named keywords of a node. */
  keywords(node: SchemaNode, names: readonly string[]): Json {
    const kept = names.filter((name) => node.has(name) && !(this.relax && RELAXED_AWAY.has(name)));
    if (kept.length === 0) return true;
    const groups = new Map<string, Json>();
    for (const name of kept) {
      const group = keywordOf(name).group ?? name;
      if (!groups.has(group)) groups.set(group, this.translate(node, group));
    }
    return joinSchemas([...groups.values()]);
  }

  required(names: readonly string[]): Json {
    const [kept, renamed] = [true, false].map((isKept) => names.filter((it) => (fieldNameOf(it) === it) === isKept));
    const either = renamed?.map((name) => anyOf(keysOf(name).map((key) => ({ required: [key] })))) ?? [];
    return joinSchemas([kept?.length ? { required: [...new Set(kept)] } : true, ...either]);
  }

  /** `patternProperties` and `additionalProperties`. */
  otherMembers(node: SchemaNode): JsonObject {
    const patterns = [...node.members("patternProperties")].flatMap(([written, schema]) => {
      const pattern = this.pattern(node, "patternProperties", written);
      return pattern === undefined ? [] : [[pattern, this.of(schema)] as const];
    });
    const rest = node.child("additionalProperties");
    const isRestKnown = rest && patterns.length === node.members("patternProperties").size;
    return {
      ...(patterns.length > 0 && { patternProperties: objectFrom(patterns) }),
      ...(isRestKnown && { additionalProperties: this.of(rest) }),
    };
  }

  private limit(node: SchemaNode, keyword: string, message: string): void {
    this.definitions.diagnostics.push(info("form-limit", message, node.place(keyword)));
  }

  private pattern(node: SchemaNode, keyword: string, written: string): string | undefined {
    const pattern = unicodePattern(written);
    if (pattern === undefined)
      this.limit(node, keyword, `a browser cannot read the pattern ${written}; it is left out`);
    return pattern;
  }

  /** @param name a keyword, or the name of a group of keywords that read each other */
  private translate(node: SchemaNode, name: string): Json {
    const child = (keyword: string): Json => this.of(node.child(keyword) as SchemaNode);
    const list = (keyword: string): Json[] => node.list(keyword).map((member) => this.of(member));
    const data = node.data(name) as Json;
    switch (name) {
      case "$ref":
        if (node.ref) return child(name);
        this.limit(node, name, `${data} is not part of the form schema, which accepts anything in its place`);
        return true;
      case "allOf":
        return joinSchemas(list(name));
      case "anyOf":
        return anyOf(distinctJson(list(name)));
      case "oneOf":
        return this.relax || node.list(name).length < 2 ? anyOf(distinctJson(list(name))) : { oneOf: list(name) };
      case "not":
        return { not: child(name) };
      case "if": {
        const [test, outcomes] = [node.child("if"), ["then", "else"].filter((keyword) => node.has(keyword))];
        if (!test || outcomes.length === 0) return true;
        return objectFrom([["if", this.exact.of(test)], ...outcomes.map((it) => [it, child(it)] as const)]);
      }
      case "properties": {
        const members = [...node.members(name)].flatMap(([it, schema]) =>
          keysOf(it).map((key) => [key, this.of(schema)] as const),
        );
        return { ...(members.length > 0 && { properties: objectFrom(members) }), ...this.otherMembers(node) };
      }
      case "propertyNames":
        return { propertyNames: { if: { pattern: "[．［］]" }, else: child(name) } };
      case "required":
        return this.required(stringsOf(data));
      case "dependentRequired":
        return this.dependencies(
          entriesOf(data as JsonObject).map(([it, names]) => [it, this.required(stringsOf(names))]),
        );
      case "dependentSchemas":
        return this.dependencies([...node.members(name)].map(([it, schema]) => [it, this.of(schema)]));
      case "items":
        if (node.list("prefixItems").length === 0) return node.has(name) ? { items: child(name) } : true;
        return { items: list("prefixItems"), ...(node.has(name) && { additionalItems: child(name) }) };
      case "contains":
        return this.relax ? true : this.contains(node);
      case "unevaluatedProperties":
      case "unevaluatedItems": {
        const lowered = lowerUnevaluated(node, name);
        const message = `draft-07 has no ${name}: the form also accepts what only another branch declares`;
        if (!lowered.isExact) this.limit(node, name, message);
        return this.keywords(lowered.node, constraintsOf(lowered.node));
      }
      case "type":
        return stringsOf(data).length > 0 && { type: Array.isArray(data) ? distinctJson(data) : data };
      case "enum":
        return (data as Json[]).length > 0 && { enum: distinctJson(data as Json[]) };
      case "pattern": {
        const pattern = this.pattern(node, name, data as string);
        return pattern === undefined ? true : { pattern };
      }
      default:
        return COPIED.has(name) ? { [name]: data } : true;
    }
  }

  private dependencies(entries: [string, Json][]): Json {
    const shortened = entries.map(([name, schema]) => {
      const isList = isObject(schema) && Object.keys(schema).join() === "required";
      return [name, isList ? (schema.required as Json) : schema] as const;
    });
    return {
      dependencies: objectFrom(shortened.flatMap(([name, it]) => keysOf(name).map((key) => [key, it] as const))),
    };
  }

  private contains(node: SchemaNode): Json {
    const wanted = node.child("contains");
    if (!wanted) return true;
    const least = Number(node.data("minContains") ?? 1);
    const most = Number(node.data("maxContains") ?? Number.POSITIVE_INFINITY);
    if (least > most) return { if: { type: "array" }, then: false };
    if (most === 0) return { items: { not: this.of(wanted) } };
    if (least > 1) {
      this.limit(node, "minContains", `draft-07 has no minContains: the form asks for 1 such item, not ${least}`);
    }
    if (most < Number(node.data("maxItems") ?? Number.POSITIVE_INFINITY)) {
      this.limit(node, "maxContains", `draft-07 has no maxContains: the form accepts more than ${most} of these items`);
    }
    // In Ajv's `contains`, an empty list keeps the verdict of the list before it.
    const isLongEnough = Number(node.data("minItems") ?? 0) >= least;
    return least === 0 || { contains: this.of(wanted), ...(!isLongEnough && { minItems: least }) };
  }
}
