import type { SchemaNode } from "../node.js";
import { components, reachable } from "../walk.js";
import { isFiniteTree } from "./finite.js";

/** Validators and JSON readers recurse, so a schema is cut where it is nested deeper than this. */
const MAX_DEPTH = 200;
const MAX_INLINE_USES = 2;

export interface Plan {
  /** The nodes that get a `$defs` entry, in the order of their first use. */
  definitions: SchemaNode[];
  /** Whether one of them is there only because inlining would nest too deep. */
  tooDeep: boolean;
}

export interface PlanOptions {
  /** Also name a type that would stand more than twice. */
  shareRepeated: boolean;
  /** Nodes to name in any case. */
  kept?: readonly SchemaNode[];
}

/** Decides which nodes are written once and referred to. Every cycle passes through one of them. */
export function planDefinitions(root: SchemaNode, { shareRepeated, kept = [] }: PlanOptions): Plan {
  // Where only recursion is named, nothing inside a finite tree is.
  const childrenOf = (node: SchemaNode): readonly SchemaNode[] =>
    !shareRepeated && isFiniteTree(node) ? [] : node.children;
  const nodes = reachable([root, ...kept], undefined, childrenOf);
  const referred = new Set<SchemaNode>();
  for (const { ref } of nodes) if (ref && !ref.isAlias) referred.add(ref);
  const defined = new Set(kept);
  const inlinedChildren = (node: SchemaNode): readonly SchemaNode[] =>
    defined.size > 0 ? childrenOf(node).filter((child) => !defined.has(child)) : childrenOf(node);

  // Cycles are cut at the authors' own types first, and only then at types that a merge made.
  const cuts = [
    (node: SchemaNode) => referred.has(node),
    (node: SchemaNode) => node.mergedTypes.length > 0,
    () => true,
  ];
  let order = components(nodes, childrenOf);
  for (const isCut of cuts) {
    const cyclic = order.filter((component) => component.cyclic);
    if (cyclic.length === 0) break;
    for (const { members } of cyclic) for (const node of members) if (isCut(node)) defined.add(node);
    order = components(nodes, inlinedChildren);
  }

  // Uses are counted as they would stand in the output, so that types which double at each level are caught.
  const uses = new Map([[root, 1]]);
  const depths = new Map<SchemaNode, number>();
  let tooDeep = false;
  for (const { members } of order.reverse()) {
    const node = members[0] as SchemaNode;
    const isType = referred.has(node) || node.mergedTypes.length > 0;
    if (shareRepeated && isType && (uses.get(node) ?? 0) > MAX_INLINE_USES) defined.add(node);
    if ((depths.get(node) ?? 0) >= MAX_DEPTH && !defined.has(node) && childrenOf(node).length > 0) {
      defined.add(node);
      tooDeep = true;
    }
    const isDefined = defined.has(node);
    const copies = isDefined ? 1 : Math.min(uses.get(node) ?? 0, MAX_INLINE_USES + 1);
    const depth = isDefined ? 1 : (depths.get(node) ?? 0) + 1;
    for (const child of childrenOf(node)) {
      uses.set(child, (uses.get(child) ?? 0) + copies);
      if (depth > (depths.get(child) ?? 0)) depths.set(child, depth);
    }
  }
  return { definitions: defined.size > 0 ? [...nodes].filter((node) => defined.has(node)) : [], tooDeep };
}
