// One pass over a record. It writes the record as far as the plan allows, and its effects say what the next must change.
import type { Literal } from "@rdfjs/types";
import { cached } from "../../cache.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../instance/sketch.js";
import { isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { requiredOf } from "../../schema/query/members.js";
import { Attempts } from "./attempts.js";
import { coercionFor, isUniform, kindOf } from "./coercion.js";
import { Embedder, type Plan } from "./embedding.js";
import type { Expectation } from "./expectation.js";
import type { Extent, Root } from "./extent.js";
import type { Edge, Properties, Resource, SourceGraph } from "./graph.js";
import type { Key } from "./layout.js";
import { isNativeType, nativeValue } from "./literals.js";
import type { Trace } from "./places.js";
import type { Reading, Scope } from "./scope.js";
import type { Target } from "./target.js";
import type { Vocabulary } from "./vocabulary.js";
import { type Description, type Member, ObjectWriter } from "./write-object.js";
import type { Slot } from "./write-values.js";

export interface Job {
  source: SourceGraph;
  target: Target;
  root: Root;
  extent: Extent;
}

/** For each triple, and beside those. */
const STEPS = { each: 40, least: 4000 };

export class Pass {
  readonly attempts: Attempts;
  readonly extent: Extent;
  readonly traces: Trace = new Map();
  private readonly embedder: Embedder;
  private readonly uniform = new Map<string, boolean>();
  private readonly objects = new ObjectWriter(this);
  /** Each draft of the record, as it was before it got its `@context`. */
  private readonly bare = new Map<JsonObject, JsonObject>();
  /** The edges that some attempt wrote from the side of their object. */
  private readonly turned = new Set<Edge>();

  constructor(
    private readonly job: Job,
    private readonly vocabulary: Vocabulary,
    readonly plan: Plan,
  ) {
    this.extent = job.extent;
    this.attempts = new Attempts(job.extent.size * STEPS.each + STEPS.least);
    this.embedder = new Embedder(this);
  }

  record(): JsonObject {
    const { root, target } = this.job;
    return this.embedder.embed(root.node, target.expected, this.vocabulary.scope) as JsonObject;
  }

  /** A node for `@included`. */
  apart(node: Resource, scope: Scope): Json {
    return this.embedder.embed(node, this.job.target.expected.member("@included").item(0), scope);
  }

  write(description: Description, expected: Expectation, scope: Scope): Json {
    return this.objects.write(description, expected, scope);
  }

  mention(edge: Edge<Resource>, slot: Slot): Json {
    return this.embedder.mention(edge, slot);
  }

  propertiesOf(node: Resource): Properties {
    const { backlinks } = this.job.root;
    const own = backlinks.length > 0 ? backlinks.filter(({ subject }) => subject === node) : backlinks;
    if (own.length === 0 && this.turned.size === 0) return node.properties;
    const all = new Map(
      [...node.properties].map(([predicate, edges]) => [predicate, edges.filter((it) => !this.isTurned(it))]),
    );
    for (const edge of own) all.set(edge.predicate, [...(all.get(edge.predicate) ?? []), edge]);
    return new Map([...all].filter(([, edges]) => edges.length > 0));
  }

  private isTurned(edge: Edge): boolean {
    return this.turned.has(edge) && this.attempts.embedded.has(edge);
  }

  reversedEdges(node: Resource, predicate: string): Edge[] {
    const isOpen = (edge: Edge): boolean =>
      edge.predicate === predicate &&
      this.extent.depths.has(edge.subject) &&
      (this.isTurned(edge) || !this.attempts.embedded.has(edge.subject));
    this.attempts.steps -= node.incoming.length / STEPS.each;
    return node.incoming.filter(isOpen).map((edge) => {
      if (!this.isTurned(edge)) this.attempts.add({ embedded: edge });
      this.turned.add(edge);
      return { ...edge, subject: node, object: edge.subject };
    });
  }

  idOf({ iri, number }: Resource, scope: Scope, reading: Reading, expected: Expectation): string {
    return iri === undefined ? `_:b${number}` : scope.spell(iri, reading, expected);
  }

  textFor(edge: Edge<Resource>, slot: Slot): string | undefined {
    const { key, expected } = slot;
    const type = key.term?.type;
    if (type === "@id" || type === "@vocab")
      return this.idOf(edge.object, key.scope.under(key.term), type === "@id" ? "id" : "name", expected);
    return this.coerce(edge, slot) as string | undefined;
  }

  coerce(edge: Edge, { key, expected }: Slot): Json | undefined {
    const { context } = key.scope;
    const coercion = this.job.target.form.isInline ? coercionFor(edge, key, expected) : undefined;
    if (coercion) {
      const isAtTop = key.term === this.vocabulary.scope.context.term(key.name);
      const isEverywhere = isAtTop && this.isUniform(edge, undefined);
      if (isEverywhere || (key.nests.length === 0 && !context.previous && this.isUniform(edge, edge.subject))) {
        this.attempts.add({ redefined: key.name, definition: coercion.definition, isEverywhere });
        return coercion.value;
      }
    }
    return edge.object.termType === "Literal" ? this.approximate(edge as Edge<Literal>, expected) : undefined;
  }

  /** @param node undefined for the whole record */
  private isUniform(edge: Edge, node: Resource | undefined): boolean {
    const key = `${node?.number} ${edge.predicate} ${kindOf(edge)}`;
    return cached(this.uniform, key, () => isUniform(edge, node ? [node] : this.extent.depths.keys()));
  }

  /**
   * JSON has one kind of number, so a decimal cannot keep its datatype where the schema wants a number. Nor can a text,
   * where the schema leaves no room for a term that says what it is.
   */
  private approximate({ object, statement }: Edge<Literal>, expected: Expectation): Json | undefined {
    const type = object.datatype.value;
    if (!this.job.target.form.isInline && !isNativeType(type) && expected.accepts(object.value)) {
      const message = `${quoted(object.value)} is written as a plain text, which the schema's fixed context reads as another value`;
      this.note(warning("frame-changed", message, this.job.source.placeOf(statement, "value")));
      return object.value;
    }
    const value = isNativeType(type) ? nativeValue(object, type) : undefined;
    if (
      value === undefined ||
      !(expected.types.has(typeof value === "boolean" ? "boolean" : "integer") || expected.types.has("number"))
    )
      return undefined;
    const message = `${quoted(object.value)} of the type xsd:${type.split("#")[1]} is written as JSON's ${value}, which JSON-LD reads as another literal`;
    this.note(warning("frame-changed", message, this.job.source.placeOf(statement, "value")));
    return value;
  }

  noteStray([edge]: readonly Edge[], wanted: Key, taken?: Key): void {
    const outcome = taken
      ? `they are kept under ${quoted(taken.name)}, which the schema does not check`
      : "they are left out";
    const message = `the context does not let ${quoted(wanted.name)} hold such values, so ${outcome}`;
    this.note(warning("frame-unplaced", message, this.job.source.placeOf((edge as Edge).statement, "key")));
  }

  private note(note: Diagnostic): void {
    this.attempts.add({ note });
  }

  trace(written: object, edges: readonly Edge[]): void {
    this.traces.set(written, { edges });
  }

  finish(object: JsonObject, { node, isWhole }: Description, members: Member[], expected: Expectation): JsonObject {
    const { root, target } = this.job;
    // One branch of a union may forbid the `@context`. A record with only its block's terms can do without.
    const isBare = (): boolean => expected.member("@context").types.size === 0 && this.vocabulary === target.vocabulary;
    const finished =
      isWhole && node === root.node && !isBare() ? this.withContext(object) : this.withInnerContext(object, expected);
    this.traces.set(finished, { node, members });
    return finished;
  }

  /** @param record has a `@context` already where some keys are defined anew for its own node */
  private withContext(record: JsonObject): JsonObject {
    const terms = this.vocabulary.contextFor(record);
    const own = record["@context"];
    const context = this.job.target.form.write(isObject(own) ? { ...terms, ...own } : terms);
    if (context === undefined) return record;
    const finished = { "@context": context, ...record };
    finished["@context"] = context;
    this.bare.set(finished, record);
    return finished;
  }

  /** The schema of an embedded block may ask again for the prefixes that the record has already. */
  private withInnerContext(object: JsonObject, expected: Expectation): JsonObject {
    const own = object["@context"];
    if (own === undefined && !expected.requiresContext) return object;
    const names = requiredOf(expected.member("@context").possible).filter((name) => this.vocabulary.definitionOf(name));
    const terms = objectFrom(names.map((name) => [name, this.vocabulary.definitionOf(name) as Json]));
    return Object.assign({ "@context": null }, object, { "@context": { ...terms, ...(own as JsonObject) } });
  }

  withIncluded(record: JsonObject, included: Json[]): JsonObject {
    const whole = this.withContext({ ...(this.bare.get(record) ?? record), "@included": included });
    this.traces.set(whole, this.traces.get(record) ?? { edges: [] });
    return whole;
  }
}
