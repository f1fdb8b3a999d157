import { memoized } from "../../cache.js";
import { hasType, type Json, stringsOf, typeOf } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import { mergeKeywords } from "../../schema/merge/merge-keywords.js";
import { type Expansion, expand } from "../../schema/merge/parts.js";
import type { Keywords, SchemaNode } from "../../schema/node.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { sameKeywords } from "../../schema/same-schema.js";
import { constrainsBesideUnions, DRAWN, isMergedAlready, isUnion } from "./drawn-keywords.js";
import { anythingAt, combined, madeNode } from "./nodes.js";

export interface Union {
  id: string;
  part: SchemaNode;
  keyword: "anyOf" | "oneOf";
  branches: readonly SchemaNode[];
}

/** Most schemas bring in no other, and need no walk. */
function expansionOf(conjuncts: SchemaNode[]): Expansion {
  const [only, second] = conjuncts;
  if (!only || second || only.has("$ref") || only.has("allOf")) return expand(conjuncts);
  return { parts: conjuncts, written: Array.from(only.keywords.keys(), (name) => [only, name]), types: [], closed: [] };
}

interface Narrowing {
  /** The branch that was taken of each union that is no longer open. */
  taken: readonly { union: Union; branch: SchemaNode }[];
  types?: readonly string[];
  /** The parts whose `if` is always met here, or has a tab of its own. */
  decided?: readonly SchemaNode[];
  /** The `then` of each one that is always met. */
  outcomes?: readonly SchemaNode[];
  /** On a condition's own tab: its `if` and `then`. */
  subtype?: SchemaNode;
}

/**
 * All that holds for one value, merged one level deep. Unlike a node of the merged graph it can stand for one branch
 * of a union together with what is written beside that union, which is what a tab shows.
 */
export class EffectiveSchema {
  readonly parts: readonly SchemaNode[];
  /** The drawn keywords of all the parts. */
  readonly merged: SchemaNode;
  /** Drawn keywords that could not be merged exactly. */
  readonly leftovers: SchemaNode[] = [];
  /** The unions of which no branch is taken. */
  readonly unions: Union[] = [];
  /** Undefined where any type will do; empty where no value can. */
  readonly types: readonly string[] | undefined;
  /** The one type, `null` aside, that it states or that its keywords point to. */
  readonly kind: string | undefined;
  /** The schemas that one of its items has to match. */
  readonly contained: SchemaNode[];
  /** The values that it is limited to. */
  readonly values: Json[] | undefined;
  /** Equal for effective schemas that have the same constraints from the same places. */
  readonly key: string;
  readonly written: Expansion["written"];
  /** The first part that the key names. What is made up for the effective schema is placed there. */
  readonly anchor: SchemaNode;

  constructor(
    readonly node: SchemaNode,
    readonly narrowing: Narrowing = { taken: [] },
  ) {
    const { taken, outcomes = [], subtype } = narrowing;
    const expansion = expansionOf([
      node,
      ...taken.map(({ branch }) => branch),
      ...outcomes,
      ...(subtype ? [subtype] : []),
    ]);
    this.parts = expansion.parts;
    this.written = expansion.written;
    const constraining = this.parts.filter(constrainsBesideUnions);
    this.anchor = constraining[0] ?? node;
    this.merged = constraining.length === 1 && isMergedAlready(this.anchor) ? this.anchor : this.merge(expansion);
    for (const [part, keyword] of expansion.written) if (isUnion(keyword)) this.open(part, keyword);

    const stated = this.parts.filter((part) => part.has("type")).map((part) => stringsOf(part.data("type")));
    if (narrowing.types) stated.push([...narrowing.types]);
    if (this.parts.some(({ always }) => always === false)) stated.push([]);
    const types = stated.length > 0 ? stated.reduce(commonTypes) : undefined;
    const listed = this.merged.has("const")
      ? [this.merged.data("const") as Json]
      : (this.merged.data("enum") as Json[]);
    this.values = listed?.filter((value) => hasType(value, types ?? DISJOINT_TYPES));
    this.types = this.values ? [...new Set(this.values.map(typeOf))] : types;
    if (this.types?.includes("number")) this.types = this.types.filter((type) => type !== "integer");

    this.contained = this.parts.flatMap((part) =>
      part.data("minContains") === 0 ? [] : (part.child("contains") ?? []),
    );
    this.kind = this.inferKind();

    const counted = [...this.unions, ...this.takenOneOfs].map(({ id }) => id);
    this.key = [
      ...constraining.map(({ id }) => id),
      ...counted,
      this.types,
      narrowing.decided?.map(({ id }) => `if${id}`),
    ].join();
  }

  get takenOneOfs(): Union[] {
    return this.narrowing.taken.map(({ union }) => union).filter(({ keyword }) => keyword === "oneOf");
  }

  get isImpossible(): boolean {
    return this.types?.length === 0;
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
    if (tuple.length === 0) return rest ?? anythingAt(this.anchor);
    const isFull = Number(this.merged.data("maxItems") ?? Number.POSITIVE_INFINITY) <= tuple.length;
    return combined("anyOf", isFull ? tuple : [...tuple, rest ?? anythingAt(this.anchor)]);
  }

  /** The nearest annotation of this name. */
  annotation(name: string): Json | undefined {
    return this.parts.findLast((part) => part.has(name))?.data(name);
  }

  taking(union: Union, branch: SchemaNode): EffectiveSchema {
    return new EffectiveSchema(this.node, { ...this.narrowing, taken: [...this.narrowing.taken, { union, branch }] });
  }

  deciding(parts: readonly SchemaNode[], result: Pick<Narrowing, "outcomes" | "subtype">): EffectiveSchema {
    return new EffectiveSchema(this.node, {
      ...this.narrowing,
      ...result,
      decided: [...(this.narrowing.decided ?? []), ...parts],
    });
  }

  ofTypes(types: readonly string[]): EffectiveSchema {
    return new EffectiveSchema(this.node, { ...this.narrowing, types });
  }

  private inferKind(): string | undefined {
    if (this.types) {
      const types = this.types.length > 1 ? this.types.filter((type) => type !== "null") : this.types;
      return types.length === 1 ? types[0] : undefined;
    }
    if (this.properties.size > 0 || this.merged.has("required")) return "object";
    const outcomes = this.parts.flatMap((part) => [part.child("then") ?? [], part.child("else") ?? []].flat());
    if (outcomes.some((outcome) => effectiveOf(outcome).kind === "object")) return "object";
    return this.merged.has("items") || this.merged.has("prefixItems") || this.contained.length > 0
      ? "array"
      : undefined;
  }

  private open(part: SchemaNode, keyword: Union["keyword"]): void {
    const known = [...this.unions, ...this.narrowing.taken.map(({ union }) => union)];
    if (
      known.some(
        (other) => other.keyword === keyword && (other.part === part || sameKeywords([keyword], other.part, part)),
      )
    )
      return;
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
      this.leftovers.push(madeNode(this.anchor, [["enum", keywords.get("enum") ?? null]]));
    }
    const merged = madeNode(this.anchor, keywords);
    merged.parts = expansion.parts;
    return merged;
  }
}

export const effectiveOf = memoized((node: SchemaNode): EffectiveSchema => new EffectiveSchema(node));

const keysAt = memoized((_anchor: SchemaNode) => new Map<string, EffectiveSchema>());

/** Remembers a result for all the effective schemas with one key, so it must not depend on their annotations. */
export function byConstraints<Value>(
  compute: (effective: EffectiveSchema) => Value,
): (effective: EffectiveSchema) => Value {
  const ofFirst = memoized(compute);
  return (effective) => {
    const known = keysAt(effective.anchor);
    if (!known.has(effective.key)) known.set(effective.key, effective);
    return ofFirst(known.get(effective.key) as EffectiveSchema);
  };
}
