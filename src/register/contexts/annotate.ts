import { valueAt } from "../../json/pointer.js";
import { copyJson, entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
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
  outer?: Scope;
}

const BRANCHES = ["allOf", "anyOf", "oneOf"];
const SAME_LEVEL = ["then", "else", "additionalProperties", "unevaluatedProperties"];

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

/** Terms scoped to a property, which the annotated schema does not hold. */
export interface LostTerms {
  property: string;
  names: string[];
}

/** Where a subschema stands. */
interface Position {
  scope: Scope;
  /** Only scoping properties lead to it from the root. The pipeline keeps a scope's unused terms nowhere else. */
  isDirect: boolean;
  /** Under `$defs`, a property takes its term and leaves it free for the root too. */
  inDefinitions: boolean;
}

class Annotator {
  readonly lost: LostTerms[] = [];
  private readonly prefixes: Map<string, string>;
  /** The scoped contexts that are being applied. */
  private readonly open = new Set<Terms>();
  private readonly followed = new Set<JsonObject>();

  constructor(
    private readonly file: Json,
    private readonly context: InlinedContext,
  ) {
    this.prefixes = new Map(context.prefixes);
  }

  annotate(root: JsonObject): void {
    addMissing(root, EXTRA_TERMS, this.apply(this.context.terms, root, { isDirect: true, inDefinitions: false }));
    addMissing(root, PREFIXES, [...this.prefixes]);
  }

  /** Gives the terms that no property has taken. */
  private apply(terms: Terms, schema: JsonObject, at: Omit<Position, "scope"> & { scope?: Scope }): [string, Json][] {
    if (this.open.has(terms)) return [];
    const scope: Scope = { terms, used: new Set(), outer: at.scope };
    this.open.add(terms);
    this.walk(schema, { ...at, scope });
    this.open.delete(terms);
    const extra: [string, Json][] = [];
    for (const [name, definition] of terms) {
      const written = writeDefinition(definition, ANNOTATION);
      if (name === "@base" || name === "@vocab") schema[ANNOTATION + name.slice(1)] ??= written;
      else if (isReserved(name) || scope.used.has(name)) continue;
      else if (!isNamespace(written) || (this.prefixes.get(name) ?? written) !== written) extra.push([name, written]);
      else this.prefixes.set(name, written);
    }
    return extra;
  }

  private walk(schema: Json | undefined, at: Position): void {
    if (!isObject(schema)) return;
    const { $ref, type = "object", properties } = schema;
    const deeper = { ...at, isDirect: false };
    for (const inner of [schema.$defs, schema.definitions].flatMap(valuesOf))
      this.walk(inner, { ...deeper, inDefinitions: true });
    if (typeof $ref === "string" && /^#(\/|$)/.test($ref) && !this.followed.has(schema)) {
      this.followed.add(schema);
      this.walk(valueAt(this.file, decodeUriPart($ref.slice(1))), deeper);
    }
    for (const inner of BRANCHES.flatMap((keyword) => schema[keyword] ?? [])) this.walk(inner, deeper);
    for (const keyword of SAME_LEVEL) this.walk(schema[keyword], at);
    for (const inner of valuesOf(schema.patternProperties)) this.walk(inner, deeper);
    if (type === "array") for (const inner of [schema.items, schema.contains]) this.walk(inner, deeper);
    if (type !== "object" || !isObject(properties)) return;
    for (const [name, inner] of entriesOf(properties))
      if (!isReserved(name) && isObject(inner)) this.property(name, inner, at);
  }

  private property(name: string, schema: JsonObject, at: Position): void {
    const home = scopeWith(name, at.scope);
    if (!at.inDefinitions || home?.outer) home?.used.add(name);
    const definition = this.lookUp(name, at.scope);
    for (const [keyword, value] of entriesOf(definition?.keywords ?? {})) {
      if (!Object.hasOwn(schema, ANNOTATION + keyword.slice(1))) schema[ANNOTATION + keyword.slice(1)] = value;
    }
    if (!definition?.scoped?.size) {
      this.walk(schema, { ...at, isDirect: false });
      return;
    }
    const extra = this.apply(definition.scoped, schema, at);
    if (at.isDirect || definition.keywords["@id"] === "@nest") addMissing(schema, EXTRA_TERMS, extra);
    else if (extra.length > 0) this.lost.push({ property: name, names: extra.map(([term]) => term) });
  }

  private lookUp(name: string, scope: Scope): Definition | undefined {
    const definition = scopeWith(name, scope)?.terms.get(name);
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
export function annotateSchema(file: Json, context: InlinedContext, pointer = ""): { value: Json; lost: LostTerms[] } {
  const copy = file === true && context.terms.size > 0 ? {} : copyJson(file);
  const root = valueAt(copy, pointer);
  if (!isObject(root)) return { value: copy, lost: [] };
  if (member(root, "x-jsonld-context") !== undefined) delete root["x-jsonld-context"];
  const annotator = new Annotator(copy, context);
  annotator.annotate(root);
  return { value: copy, lost: annotator.lost };
}
