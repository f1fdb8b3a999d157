import { entriesOf, isObject, type Json, objectFrom } from "../../json/value.js";
import { combineData, MALFORMED } from "../keywords.js";
import { mapSubschemas, type SchemaNode } from "../node.js";
import { isFiniteTree } from "./finite.js";

/** Puts malformed keywords back as they were written, unless a merge has brought a sound one of the same name. */
function restoreMalformed(entries: Map<string, Json>): void {
  const malformed = entries.get(MALFORMED);
  if (!isObject(malformed) || Object.keys(malformed).some((name) => entries.has(name))) return;
  entries.delete(MALFORMED);
  for (const [name, value] of entriesOf(malformed)) entries.set(name, value);
}

/**
 * Writes nodes as JSON Schema 2020-12. A node that stands in many places is written once and shared, so the result
 * is small in memory however large its text would be; do not change it in place.
 */
export class Renderer {
  private readonly bodies = new WeakMap<SchemaNode, Json>();

  /** @param refTo the `$ref` that stands for a node, or undefined to inline it. It has to cut every cycle. */
  constructor(private readonly refTo: (node: SchemaNode) => string | undefined) {}

  /** What stands where the node is used. */
  use(node: SchemaNode): Json {
    const $ref = this.refTo(node);
    return $ref === undefined ? this.body(node) : { $ref };
  }

  /** The node written out, even if it has a name. */
  body(node: SchemaNode): Json {
    let json = node.always ?? this.bodies.get(node);
    if (json === undefined) {
      json = this.write(node, node.ref && this.use(node.ref));
      this.bodies.set(node, json);
    }
    return json;
  }

  /** Like `body`, and through aliases: form builders want the properties at the top. */
  top(node: SchemaNode): Json {
    const chain = [node];
    while (chain.at(-1)?.isAlias) chain.push(chain.at(-1)?.ref as SchemaNode);
    const core = this.body(chain.pop() as SchemaNode);
    return chain.reduceRight((target, alias) => this.write(alias, target), core);
  }

  private write(node: SchemaNode, target: Json | undefined): Json {
    if (target !== undefined && node.keywords.size === 1) return target;
    const entries = new Map<string, Json>();
    for (const [name, value] of node.keywords) {
      if (name === "$ref" && target !== undefined) this.splice(node, target, entries);
      else {
        const held = mapSubschemas(name, value, (child) => this.use(child));
        const json = held instanceof Map ? objectFrom(held) : held;
        const inherited = node.isAlias && isObject(target) && Object.hasOwn(target, name) ? target[name] : undefined;
        if (name === "allOf") entries.set(name, [...((entries.get(name) as Json[]) ?? []), ...(json as Json[])]);
        else entries.set(name, inherited === undefined ? json : (combineData(name, inherited, json) ?? json));
      }
    }
    restoreMalformed(entries);
    return objectFrom(entries);
  }

  /** Puts a reference's target in its place. Beside constraints it goes into `allOf`, where it keeps its own scope. */
  private splice(node: SchemaNode, target: Json, entries: Map<string, Json>): void {
    if (target === true) return;
    const staysRef = isObject(target) && Object.keys(target).join() === "$ref";
    if (isObject(target) && (node.isAlias || staysRef)) {
      for (const [name, value] of entriesOf(target)) if (name === "$ref" || !node.has(name)) entries.set(name, value);
    } else entries.set("allOf", [target, ...((entries.get("allOf") as Json[]) ?? [])]);
  }
}

const FINITE_TREES = new Renderer(() => undefined);

/** For a plan that names only recursion. What lies outside it is shared by all the schemas of a run. */
export class InlineRenderer extends Renderer {
  override body(node: SchemaNode): Json {
    return isFiniteTree(node) ? FINITE_TREES.body(node) : super.body(node);
  }
}
