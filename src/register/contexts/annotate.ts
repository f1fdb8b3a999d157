import { valueAt } from "../../json/pointer.js";
import { copyJson, entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../../json/value.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import {
  ANNOTATION,
  type Definition,
  EXTRA_TERMS,
  isBound,
  isNamespace,
  PREFIXES,
  standingFor,
  type Terms,
  writeDefinition,
} from "./definitions.js";
import type { InlinedContext } from "./inline.js";

/** A context in force, and the terms of it that some property has taken. */
interface Scope {
  terms: Terms;
  used: Set<string>;
  /** So that recursion ends. */
  walked: Set<JsonObject>;
  outer?: Scope;
}

const IN_PLACE = ["allOf", "anyOf", "oneOf", "then", "else", "additionalProperties", "unevaluatedProperties"];

const valuesOf = (map: Json | undefined): Json[] => (isObject(map) ? Object.values(map) : []);

function scopeWith(name: string, scope: Scope | undefined): Scope | undefined {
  return !scope || scope.terms.has(name) ? scope : scopeWith(name, scope.outer);
}

function iriIn(name: string, scope: Scope): Json | undefined {
  return scopeWith(name, scope)?.terms.get(name)?.keywords["@id"];
}

/** What the author wrote in the schema comes first. */
function addMissing(target: JsonObject, key: string, entries: [string, Json][]): void {
  const written = isObject(target[key]) ? target[key] : {};
  const added = entries.filter(([name]) => !Object.hasOwn(written, name));
  if (added.length > 0) target[key] = objectFrom([...entriesOf(written), ...added]);
}

class Annotator {
  private readonly prefixes: Map<string, string>;
  /** The scoped contexts that are being applied. */
  private readonly open = new Set<Terms>();

  constructor(
    private readonly file: Json,
    private readonly context: InlinedContext,
  ) {
    this.prefixes = new Map(context.prefixes);
  }

  annotate(root: JsonObject): void {
    this.apply(this.context.terms, root, undefined);
    addMissing(root, PREFIXES, [...this.prefixes]);
  }

  private apply(terms: Terms, schema: JsonObject, outer: Scope | undefined): void {
    if (this.open.has(terms)) return;
    const scope: Scope = { terms, used: new Set(), walked: new Set(), outer };
    this.open.add(terms);
    this.walk(schema, scope);
    this.open.delete(terms);
    const extra: [string, Json][] = [];
    for (const [name, definition] of terms) {
      const written = writeDefinition(definition, ANNOTATION);
      if (name === "@base" || name === "@vocab") schema[ANNOTATION + name.slice(1)] ??= written;
      else if (name.startsWith("@") || scope.used.has(name)) continue;
      else if (!isNamespace(written) || (this.prefixes.get(name) ?? written) !== written) extra.push([name, written]);
      else this.prefixes.set(name, written);
    }
    addMissing(schema, EXTRA_TERMS, extra);
  }

  private walk(schema: Json | undefined, scope: Scope): void {
    if (!isObject(schema) || scope.walked.has(schema)) return;
    scope.walked.add(schema);
    const { $ref, type = "object", properties } = schema;
    if (typeof $ref === "string" && /^#(\/|$)/.test($ref))
      this.walk(valueAt(this.file, decodeUriPart($ref.slice(1))), scope);
    for (const inner of IN_PLACE.flatMap((keyword) => schema[keyword] ?? [])) this.walk(inner, scope);
    for (const inner of valuesOf(schema.patternProperties)) this.walk(inner, scope);
    if (type === "array") for (const inner of [schema.items, schema.contains]) this.walk(inner, scope);
    if (type === "object" && isObject(properties)) {
      for (const name of Object.keys(properties)) if (!name.startsWith("@")) this.property(properties, name, scope);
    }
    // Last, so that a type which a property refers to is annotated in that property's scope.
    for (const inner of [schema.$defs, schema.definitions].flatMap(valuesOf)) this.walk(inner, scope);
  }

  private property(properties: JsonObject, name: string, scope: Scope): void {
    const schema = properties[name] === true ? {} : properties[name];
    if (!isObject(schema)) return;
    const definition = this.lookUp(name, scope);
    if (definition) properties[name] = schema;
    for (const [keyword, value] of entriesOf(definition?.keywords ?? {})) {
      if (!Object.hasOwn(schema, ANNOTATION + keyword.slice(1))) schema[ANNOTATION + keyword.slice(1)] = value;
    }
    if (definition?.scoped?.size) this.apply(definition.scoped, schema, scope);
    else this.walk(schema, scope);
  }

  private lookUp(name: string, scope: Scope): Definition | undefined {
    const home = scopeWith(name, scope);
    home?.used.add(name);
    const definition = home?.terms.get(name);
    if (isBound(definition)) return definition;
    const [, prefix, local = name] = /^([^:]+):(.*)$/s.exec(name) ?? [];
    const namespace = prefix === undefined ? definition && iriIn("@vocab", scope) : iriIn(prefix, scope);
    if (typeof namespace !== "string") return definition;
    return { ...definition, keywords: { ...standingFor(namespace + local).keywords, ...definition?.keywords } };
  }
}

/**
 * A copy of a schema file with its context written into it as `x-jsonld-*` keywords, as the OGC pipeline does it.
 * @param pointer of the schema that the context belongs to
 */
export function annotateSchema(file: Json, context: InlinedContext, pointer = ""): Json {
  const copy = file === true && context.terms.size > 0 ? {} : copyJson(file);
  const root = valueAt(copy, pointer);
  if (!isObject(root)) return copy;
  if (member(root, "x-jsonld-context") !== undefined) delete root["x-jsonld-context"];
  new Annotator(copy, context).annotate(root);
  return copy;
}
