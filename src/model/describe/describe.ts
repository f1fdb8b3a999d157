import { cached } from "../../cache.js";
import type { Json } from "../../json/value.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { flatten } from "../../schema/merge/flatten.js";
import type { MergeMode } from "../../schema/merge/merger.js";
import { SchemaNode } from "../../schema/node.js";
import { TypeNamer } from "../../schema/render/names.js";
import { type Alternative, alternativesOf } from "./alternatives.js";
import { keyOf, type Option, type Property, type Value } from "./description.js";
import { type KindFacts, kindsOf, type PropertyFacts, type Subject, subjectOf } from "./facts.js";

export interface SchemaDescription {
  root: Value;
  /** The entry's own `$defs`. */
  definitions: ReadonlyMap<string, Value>;
}

export interface DescribeOptions {
  /** As stored workbooks may have it: with the combinations that nothing satisfies, and generated files' names. */
  asFormerly?: boolean;
}

/** One way that a value may be, before its types have names. */
interface Way {
  key: string;
  alternative: Alternative;
  facts: KindFacts;
}

const knownWays = new WeakMap<Subject, Way[]>();

function waysOf({ nodes, cases }: Subject, keepsAll: boolean): Way[] {
  const conjunctions = cases.length > 0 ? cases.map((it) => [...nodes, it]) : [nodes];
  return conjunctions
    .flatMap((schemas) => alternativesOf(schemas, keepsAll))
    .flatMap((alternative) =>
      kindsOf(alternative)
        .filter(({ isPossible }) => keepsAll || isPossible)
        .map((facts) => ({ key: `${facts.key}|${keyOf(alternative.types)}`, alternative, facts })),
    );
}

class DescribedValue implements Value {
  readonly key: string;
  readonly description: string | undefined;
  readonly default: Json | undefined;
  readonly deprecated: boolean;
  private known?: Option[];

  constructor(
    private readonly subject: Subject,
    private readonly describer: Describer,
  ) {
    const all = [...subject.cases, ...subject.nodes];
    const annotation = (name: string): Json | undefined =>
      all.findLast((node) => node.annotation(name) !== undefined)?.annotation(name);
    const text = annotation("description") ?? annotation("title");
    this.key = subject.key;
    this.description = typeof text === "string" ? text.trim() : undefined;
    this.default = annotation("default");
    this.deprecated = annotation("deprecated") === true;
  }

  get options(): Option[] {
    this.known ??= this.describer.optionsOf(this.subject);
    return this.known;
  }
}

class DescribedOption implements Option {
  readonly key: string;
  readonly kind: Option["kind"];
  readonly types: Option["types"];
  readonly facets: Option["facets"];
  readonly format: Option["format"];
  readonly constants: Option["constants"];
  readonly mustContain: Option["mustContain"];
  readonly classes: Option["classes"];
  readonly otherProperties: Property[];
  private readonly facts: KindFacts;
  private known?: Property[];

  constructor(
    { key, alternative, facts }: Way,
    readonly name: string | undefined,
    private readonly describer: Describer,
  ) {
    this.key = key;
    this.facts = facts;
    ({ types: this.types, facets: this.facets } = alternative);
    ({ kind: this.kind, format: this.format, constants: this.constants } = facts);
    ({ mustContain: this.mustContain, classes: this.classes } = facts);
    this.otherProperties = facts.otherProperties.map((it) => describer.property(it));
  }

  get properties(): Property[] {
    this.known ??= this.facts.properties().map((it) => this.describer.property(it));
    return this.known;
  }

  get items(): Value | undefined {
    if (this.kind !== "list") return this.facts.items && this.describer.value(this.facts.items);
    const list = this.properties.find(({ name }) => name === "@list");
    return list?.value.options.find(({ kind }) => kind === "array")?.items ?? this.describer.value(subjectOf([]));
  }
}

/** Gives the same object for the same schemas, so that a walk can tell where it has been. */
class Describer {
  private readonly values = new Map<string, Value>();
  private readonly options = new Map<string, Option>();
  private readonly names = new Map<SchemaNode, string>();

  constructor(
    private readonly namer: TypeNamer,
    private readonly keepsAll: boolean,
  ) {}

  value(subject: Subject): Value {
    return cached(this.values, subject.key, () => new DescribedValue(subject, this));
  }

  property({ name, subject, required, conditions, origins }: PropertyFacts): Property {
    return { name, value: this.value(subject), required, conditions, origins };
  }

  optionsOf(subject: Subject): Option[] {
    const ways = this.keepsAll ? waysOf(subject, true) : cached(knownWays, subject, () => waysOf(subject, false));
    const optionOf = (way: Way): Option =>
      cached(this.options, way.key, () => new DescribedOption(way, this.nameOf(way.alternative), this));
    return [...new Set(ways.map(optionOf))];
  }

  private nameOf({ types }: Alternative): string | undefined {
    const names = types.map((type) => cached(this.names, type, () => this.namer.preferredName(type)));
    return [...new Set(names)].join(" & ") || undefined;
  }
}

/** A schema as tables, trees and pages show it. Nothing is worked out until it is read. */
export function describeSchema(
  schema: LinkedSchema,
  merge: MergeMode = "strict",
  { asFormerly = false }: DescribeOptions = {},
): SchemaDescription {
  const { root, definitions } = flatten(schema, merge);
  const describer = new Describer(new TypeNamer(schema, { isForReading: !asFormerly }), asFormerly);
  // Reached through a reference, a schema has its name, and is the same type as where it refers to itself.
  const referredTo = (node: SchemaNode): Value =>
    describer.value(subjectOf([new SchemaNode(node.origin, () => new Map([["$ref", node]]))]));
  return {
    root: referredTo(root),
    definitions: new Map([...definitions].map(([key, node]) => [key, referredTo(node)])),
  };
}
