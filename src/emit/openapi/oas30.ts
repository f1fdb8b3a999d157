import { cached } from "../../cache.js";
import { type Diagnostic, info, warning } from "../../diagnostics/diagnostic.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { dataKeywords, NOTHING, typeKeywords } from "./oas30-data.js";
import { demandsItem, loosenedSchemas, unsayableIn } from "./oas30-losses.js";

const REWRITTEN = ["contains", "if", "dependentRequired", "dependentSchemas"];

const LOSSES: Record<string, string> = {
  properties: 'its tools take a property named "$ref" for a reference, so that member may hold anything',
  patternProperties: "any other member may match any of its schemas",
  prefixItems: "any item may match any of its schemas",
  not: "it is left out, since a rule within it is",
  oneOf: "it becomes anyOf, since a rule within it is left out",
  if: "else may stand in for then, since a rule within it is left out",
};

const lacking = (name: string): JsonObject => ({ not: { type: "object", required: [name] } });

/** Writes schemas for OpenAPI 3.0. What is valid stays valid: where a rule cannot be said, the result accepts more. */
export class Oas30Renderer {
  private readonly omissions: Diagnostic[] = [];
  private readonly rewritten = new Set<string>();
  private readonly bodies = new Map<SchemaNode, JsonObject>();
  private readonly loosened: Set<SchemaNode>;

  /**
   * @param refs has to cut every cycle
   * @param others what will be written besides those
   */
  constructor(
    private readonly refs: ReadonlyMap<SchemaNode, string>,
    others: readonly SchemaNode[] = [],
  ) {
    this.loosened = loosenedSchemas([...refs.keys(), ...others]);
  }

  /** Of what has been written so far. */
  get diagnostics(): Diagnostic[] {
    const keywords = REWRITTEN.filter((name) => this.rewritten.has(name)).join(", ");
    const note = info("oas30-rewritten", `OpenAPI 3.0 has no ${keywords}; the same is said with not, anyOf and allOf`);
    return keywords ? [...this.omissions, note] : this.omissions;
  }

  body(node: SchemaNode): JsonObject {
    return cached(this.bodies, node, () => this.write(node));
  }

  private readonly use = (node: SchemaNode | undefined): JsonObject => {
    const $ref = node && this.refs.get(node);
    return $ref !== undefined ? { $ref } : node ? this.body(node) : {};
  };

  private write(node: SchemaNode): JsonObject {
    if (node.always !== undefined) return node.always ? {} : NOTHING;
    if (node.ref && node.keywords.size === 1) return this.use(node.ref);
    const entries = new Map([...entriesOf(typeKeywords(node)).filter(([name]) => name !== "items")]);
    const allOf: Json[] = [...(node.ref ? [node.ref] : []), ...node.list("allOf")].map(this.use);
    const lost = unsayableIn(node);
    for (const rule of [objectFrom(dataKeywords(node)), ...this.members(node), ...this.logic(node, lost)]) {
      for (const [name, value] of entriesOf(rule)) {
        if (entries.has(name)) allOf.push({ [name]: value });
        else entries.set(name, value);
      }
    }
    if (entries.get("type") === "array" && !entries.has("items")) entries.set("items", {});
    if (allOf.length > 0) entries.set("allOf", allOf);
    if (lost.length > 0) entries.set("x-omitted", lost);
    for (const name of REWRITTEN) if (node.has(name)) this.rewritten.add(name);
    for (const name of lost) {
      const message = `OpenAPI 3.0 cannot say this ${name}: ${LOSSES[name] ?? "it is left out"}`;
      this.omissions.push(warning("oas30-omitted", message, node.place(name)));
    }
    return objectFrom(entries);
  }

  private anyOf(nodes: readonly SchemaNode[]): JsonObject {
    const [first = NOTHING, ...others] = nodes.filter(({ core }) => core.always !== false).map(this.use);
    return others.length > 0 ? { anyOf: [first, ...others] } : first;
  }

  private members(node: SchemaNode): JsonObject[] {
    const rules: JsonObject[] = [];
    const named = [...node.members("properties")].filter(([name]) => name !== "$ref");
    const properties = named.map(([name, schema]) => [name, this.use(schema)] as const);
    if (node.has("properties")) rules.push({ properties: objectFrom(properties) });
    const rest = node.child("additionalProperties");
    if (rest) {
      const unnamed = [...node.members("patternProperties").values(), node.members("properties").get("$ref") ?? []];
      const schema = this.anyOf([rest, ...unnamed.flat()]);
      rules.push({ additionalProperties: schema === NOTHING ? false : rest.always === true || schema });
    }
    const items = node.child("items");
    if (items) rules.push({ items: this.anyOf([...node.list("prefixItems"), items]) });
    // Some item passes, if not all of them fail.
    if (demandsItem(node)) rules.push({ not: { type: "array", items: { not: this.use(node.child("contains")) } } });
    return rules;
  }

  /** A looser schema would reject more under `not`, and match twice in `oneOf`. Adds such keywords to `lost`. */
  private logic(node: SchemaNode, lost: string[]): JsonObject[] {
    const isExact = (name: string, schemas: readonly SchemaNode[]): boolean => {
      const isLoose = schemas.some((schema) => this.loosened.has(schema));
      if (isLoose) lost.push(name);
      return !isLoose;
    };
    const rules: JsonObject[] = [];
    for (const name of ["anyOf", "oneOf"].filter((it) => node.has(it))) {
      const branches = node.list(name);
      const keyword = name === "oneOf" && isExact(name, branches) ? name : "anyOf";
      rules.push(branches.length > 0 ? { [keyword]: branches.map(this.use) } : NOTHING);
    }
    const [banned, test, met, unmet] = ["not", "if", "then", "else"].map((name) => node.child(name));
    if (banned && isExact("not", [banned])) rules.push({ not: this.use(banned) });
    if (test && (met || unmet)) {
      const failed: JsonObject = isExact("if", [test]) ? { not: this.use(test) } : {};
      const both = (a: JsonObject, b: SchemaNode | undefined): JsonObject => (b ? { allOf: [a, this.use(b)] } : a);
      rules.push({ anyOf: [both(this.use(test), met), both(failed, unmet)] });
    }
    const dependents = node.data("dependentRequired");
    for (const [name, others] of isObject(dependents) ? entriesOf(dependents) : []) {
      const required = [...new Set(stringsOf(others))];
      if (required.length > 0) rules.push({ anyOf: [lacking(name), { required }] });
    }
    for (const [name, schema] of node.members("dependentSchemas"))
      rules.push({ anyOf: [lacking(name), this.use(schema)] });
    return rules;
  }
}
