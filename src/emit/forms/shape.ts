import { hasType } from "../../form-data/matches.js";
import { type Json, stringsOf, typeOf } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import { keywordOf } from "../../schema/keywords.js";
import { mergeKeywords } from "../../schema/merge/merge-keywords.js";
import { type Expansion, expand, isComposition } from "../../schema/merge/parts.js";
import type { Keywords, SchemaNode } from "../../schema/node.js";
import { sameKeywords } from "../../schema/same-schema.js";
import { anythingAt, combined, madeNode, memoized } from "./nodes.js";

export const ALL_TYPES = ["string", "number", "boolean", "object", "array", "null"];

/** Keywords that hold for one type alone, and that stand in a form schema as they are. */
export const BOUNDS: Record<string, string[]> = {
  string: ["minLength", "maxLength", "pattern"],
  number: ["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum", "multipleOf"],
  array: ["minItems", "maxItems", "uniqueItems"],
  object: ["minProperties", "maxProperties"],
};

/** What a form draws fields from. Unions aside, any other keyword only validates. */
const DRAWN = new Set([
  ...["type", "enum", "const", "format", "required", "items", "prefixItems"],
  ...["properties", "patternProperties", "additionalProperties"],
  ...Object.values(BOUNDS).flat(),
]);

export interface Union {
  id: string;
  part: SchemaNode;
  keyword: "anyOf" | "oneOf";
  branches: readonly SchemaNode[];
}

const isUnion = (name: string): name is Union["keyword"] => name === "anyOf" || name === "oneOf";

/** The keywords of a part that only validate. */
export const undrawnOf = memoized((part: SchemaNode): string[] =>
  [...part.keywords].flatMap(([name, value]) =>
    DRAWN.has(name) || isUnion(name) || isComposition(name, value) || keywordOf(name).annotation ? [] : name,
  ),
);

const constrainsBesideUnions = memoized(
  (part: SchemaNode): boolean =>
    part.always === false || undrawnOf(part).length > 0 || [...part.keywords.keys()].some((name) => DRAWN.has(name)),
);

interface Narrowing {
  /** The branch that was taken of each union that is no longer open. */
  taken: readonly { union: Union; branch: SchemaNode }[];
  types?: readonly string[];
}

/**
 * All that holds for one value, merged one level deep. Unlike a node of the merged graph it can stand for one branch
 * of a union together with what is written beside that union, which is what a tab shows.
 */
export class Shape {
  readonly parts: readonly SchemaNode[];
  /** The drawn keywords of all the parts. */
  readonly merged: SchemaNode;
  /** Drawn keywords that could not be merged exactly. */
  readonly leftovers: SchemaNode[] = [];
  /** The unions of which no branch is taken. */
  readonly unions: Union[] = [];
  /** Undefined where any type will do; empty where no value can. */
  readonly types: readonly string[] | undefined;
  /** The values that it is limited to. */
  readonly values: Json[] | undefined;
  /** Equal for shapes that have the same constraints from the same places. */
  readonly key: string;
  readonly written: Expansion["written"];

  constructor(
    readonly node: SchemaNode,
    readonly narrowing: Narrowing = { taken: [] },
  ) {
    const expansion = expand([node, ...narrowing.taken.map(({ branch }) => branch)]);
    this.parts = expansion.parts;
    this.written = expansion.written;
    this.merged = this.merge(expansion);
    for (const [part, keyword] of expansion.written) if (isUnion(keyword)) this.open(part, keyword);

    const stated = this.parts.filter((part) => part.has("type")).map((part) => stringsOf(part.data("type")));
    if (narrowing.types) stated.push([...narrowing.types]);
    if (this.parts.some(({ always }) => always === false)) stated.push([]);
    const types = stated.length > 0 ? stated.reduce(commonTypes) : undefined;
    const listed = this.merged.has("const")
      ? [this.merged.data("const") as Json]
      : (this.merged.data("enum") as Json[]);
    this.values = listed?.filter((value) => hasType(value, types ?? ALL_TYPES));
    this.types = this.values ? [...new Set(this.values.map(typeOf))] : types;
    if (this.types?.includes("number")) this.types = this.types.filter((type) => type !== "integer");

    const counted = [...this.unions, ...this.takenOneOfs].map(({ id }) => id);
    this.key = [...this.parts.filter(constrainsBesideUnions).map(({ id }) => id), ...counted, this.types].join();
  }

  get takenOneOfs(): Union[] {
    return this.narrowing.taken.map(({ union }) => union).filter(({ keyword }) => keyword === "oneOf");
  }

  get isImpossible(): boolean {
    return this.types?.length === 0;
  }

  /** The one type, `null` aside, that it states or that its keywords point to. */
  get kind(): string | undefined {
    if (this.types) {
      const types = this.types.length > 1 ? this.types.filter((type) => type !== "null") : this.types;
      return types.length === 1 ? types[0] : undefined;
    }
    if (this.properties.size > 0 || this.merged.has("required")) return "object";
    return this.merged.has("items") || this.merged.has("prefixItems") || this.contained.length > 0
      ? "array"
      : undefined;
  }

  get properties(): ReadonlyMap<string, SchemaNode> {
    return this.merged.members("properties");
  }

  get required(): string[] {
    return stringsOf(this.merged.data("required"));
  }

  /** What any of its items can be. */
  get items(): SchemaNode {
    const rest = this.merged.child("items");
    const tuple = this.merged.list("prefixItems");
    if (tuple.length === 0) return rest ?? anythingAt(this.node);
    const isFull = Number(this.merged.data("maxItems") ?? Number.POSITIVE_INFINITY) <= tuple.length;
    return combined("anyOf", isFull ? tuple : [...tuple, rest ?? anythingAt(this.node)]);
  }

  /** The schemas that one of its items has to match. */
  get contained(): SchemaNode[] {
    return this.parts.flatMap((part) => (part.data("minContains") === 0 ? [] : (part.child("contains") ?? [])));
  }

  /** The nearest annotation of this name. */
  annotation(name: string): Json | undefined {
    return this.parts.findLast((part) => part.has(name))?.data(name);
  }

  taking(union: Union, branch: SchemaNode): Shape {
    return new Shape(this.node, { ...this.narrowing, taken: [...this.narrowing.taken, { union, branch }] });
  }

  ofTypes(types: readonly string[]): Shape {
    return new Shape(this.node, { ...this.narrowing, types });
  }

  private open(part: SchemaNode, keyword: Union["keyword"]): void {
    const known = [...this.unions, ...this.narrowing.taken.map(({ union }) => union)];
    if (known.some((other) => other.keyword === keyword && sameKeywords([keyword], other.part, part))) return;
    this.unions.push({ id: `${keyword}${part.id}`, part, keyword, branches: part.list(keyword) });
  }

  private merge(expansion: Expansion): SchemaNode {
    const keywords: Keywords = new Map();
    mergeKeywords(
      { ...expansion, written: expansion.written.filter(([, name]) => DRAWN.has(name)) },
      {
        keywords,
        merge: (conjuncts) => combined("allOf", conjuncts),
        leave: (part, left) => void this.leftovers.push(madeNode(part, left)),
        choose: (_name, declared) => declared,
        anything: anythingAt,
      },
      (_name, authors) => authors,
    );
    // `values` reads only one of the two.
    if (keywords.has("const") && keywords.has("enum")) {
      this.leftovers.push(madeNode(this.node, [["enum", keywords.get("enum") ?? null]]));
    }
    const merged = madeNode(this.node, keywords);
    merged.parts = expansion.parts;
    return merged;
  }
}

export const shapeOf = memoized((node: SchemaNode): Shape => new Shape(node));
