import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { keywordOf } from "../keywords.js";
import { type Keywords, mapSubschemas, SchemaNode } from "../node.js";
import { mergeData, mergeKeywords } from "./merge-keywords.js";
import type { MergeTarget } from "./merge-members.js";
import { overrideData, overrideProperty } from "./override.js";
import { closedParts, coveringType, type Expansion, expand } from "./parts.js";

export type MergeMode = "strict" | "override";

function derived(from: SchemaNode, parts: readonly SchemaNode[], fill: (node: SchemaNode) => Keywords): SchemaNode {
  const node = new SchemaNode(from.origin, fill);
  node.parts = parts;
  return node;
}

function constant(from: SchemaNode, parts: readonly SchemaNode[], always: boolean): SchemaNode {
  const node = derived(from, parts, () => new Map());
  node.always = always;
  return node;
}

/**
 * Maps the source graph to one in which `allOf`, and `$ref` with constraints beside it, are merged. In that graph a
 * `$ref` is always an alias, and `allOf` holds only what could not be merged exactly. Nodes are merged when first read.
 */
export class Merger {
  private readonly singles = new WeakMap<SchemaNode, SchemaNode>();
  private readonly products = new WeakMap<SchemaNode, Map<string, SchemaNode>>();

  /** @param deep whether to merge two schemas of one property, or only to list them in an `allOf` */
  constructor(
    private readonly mode: MergeMode = "strict",
    private readonly deep = true,
  ) {}

  /** The schema that means all of these source nodes. The same nodes give the same object, which closes recursion. */
  merge(conjuncts: readonly SchemaNode[]): SchemaNode {
    const first = conjuncts[0] as SchemaNode;
    const all = conjuncts.length > 1 ? [...new Set(conjuncts)] : [first];
    if (all.length === 1) {
      const merged = this.singles.get(first) ?? this.mergeOne(first);
      this.singles.set(first, merged);
      return merged;
    }
    const known = this.products.get(first) ?? new Map<string, SchemaNode>();
    const key = all.map(({ id }) => id).join();
    const listed = (): Keywords => new Map([["allOf", all.map((node) => this.merge([node]))]]);
    const merged = known.get(key) ?? (this.deep ? this.intersect(all) : derived(first, all, listed));
    this.products.set(first, known.set(key, merged));
    return merged;
  }

  private mergeOne(node: SchemaNode): SchemaNode {
    if (node.children.length === 0 && !node.has("allOf")) return node;
    if (node.ref || node.has("allOf")) return this.intersect([node]);
    const inner = (child: SchemaNode): SchemaNode => this.merge([child]);
    return derived(
      node,
      [node],
      () => new Map([...node.keywords].map(([name, it]) => [name, mapSubschemas(name, it, inner)])),
    );
  }

  private intersect(conjuncts: SchemaNode[]): SchemaNode {
    const first = conjuncts[0] as SchemaNode;
    const whole = expand(conjuncts);
    if (whole.parts.some(({ always }) => always === false)) return constant(first, whole.parts, false);
    const covering = coveringType(whole);
    if (covering) return derived(first, whole.parts, () => this.aliasKeywords(whole, covering.type, covering.inside));
    const merged = derived(first, whole.parts, (node) => this.mergedKeywords(node, conjuncts, whole));
    merged.mergedTypes = whole.types;
    return merged;
  }

  /** Where the other parts add only annotations, the type keeps its identity and so its name. */
  private aliasKeywords({ parts, written }: Expansion, type: SchemaNode, inside: Set<SchemaNode>): Keywords {
    const keywords: Keywords = new Map([["$ref", this.merge([type])]]);
    for (const [author, name] of written) {
      if (inside.has(author) || keywords.has(name) || !keywordOf(name).annotation) continue;
      mergeData(
        name,
        parts.filter((part) => part.has(name)),
        { keywords, leave: () => undefined },
      );
    }
    return keywords;
  }

  private mergedKeywords(node: SchemaNode, conjuncts: SchemaNode[], whole: Expansion): Keywords {
    const closed = closedParts(whole);
    const open = closed.size > 0 ? expand(conjuncts, closed) : whole;
    const residual = open.closed.map((part) => {
      const merged = this.merge([part]);
      return whole.types.includes(part) ? derived(part, [part], () => new Map([["$ref", merged]])) : merged;
    });
    const notes: Diagnostic[] = [];
    const overrides = this.mode === "override";
    const target: MergeTarget = {
      keywords: new Map(),
      merge: (schemas) => this.merge(schemas),
      leave: (part, keywords) => void residual.push(derived(part, [part], () => keywords)),
      choose: (name, declared) => (overrides ? overrideProperty(name, declared, notes) : declared),
      anything: (at) => constant(at, [at], true),
    };
    mergeKeywords(open, target, (name, authors) =>
      overrides ? overrideData(name, authors, conjuncts, notes) : authors,
    );
    if (notes.length > 0) node.notes = notes;

    const order = new Set([...open.written.map(([, name]) => name), ...target.keywords.keys()]);
    const keywords: Keywords = new Map();
    for (const name of order) if (target.keywords.has(name)) keywords.set(name, target.keywords.get(name) ?? null);
    return residual.length > 0 ? keywords.set("allOf", residual) : keywords;
  }
}
