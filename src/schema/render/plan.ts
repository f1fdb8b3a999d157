import type { SchemaNode } from "../node.js";
import { components, reachable } from "../walk.js";
import { isFiniteTree, isOnCycle } from "./finite.js";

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

/** How often, and how deep, a node would stand in the output. */
interface Count {
  uses: number;
  depth: number;
  /** The places that inline it and are not counted yet. */
  parentsLeft: number;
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

  // Cycles are cut at the authors' own types first, and only then at types that a merge made.
  const cuts = [
    (node: SchemaNode) => referred.has(node),
    (node: SchemaNode) => node.mergedTypes.length > 0,
    () => true,
  ];
  let uncut = new Set([...nodes].filter(isOnCycle));
  for (const isCut of cuts) {
    for (const node of uncut) if (isCut(node)) defined.add(node);
    const left = components(uncut, (node) => node.children.filter((child) => uncut.has(child) && !defined.has(child)));
    uncut = new Set(left.flatMap(({ cyclic, members }) => (cyclic ? members : [])));
  }

  // Uses are counted as they would stand in the output, so that types which double at each level are caught.
  const counts = new Map<SchemaNode, Count>();
  for (const node of nodes) counts.set(node, { uses: node === root ? 1 : 0, depth: 0, parentsLeft: 0 });
  const cut = new Set(defined);
  for (const node of nodes)
    for (const child of childrenOf(node)) if (!cut.has(child)) (counts.get(child) as Count).parentsLeft++;
  // It grows as it is read, so that each node comes after all that inline it.
  const order = [...nodes].filter((node) => counts.get(node)?.parentsLeft === 0);
  let tooDeep = false;
  for (const node of order) {
    const { uses, depth } = counts.get(node) as Count;
    const children = childrenOf(node);
    if (shareRepeated && uses > MAX_INLINE_USES && (referred.has(node) || node.mergedTypes.length > 0))
      defined.add(node);
    if (depth >= MAX_DEPTH && !defined.has(node) && children.length > 0) {
      defined.add(node);
      tooDeep = true;
    }
    const isDefined = defined.has(node);
    for (const child of children) {
      if (cut.has(child)) continue;
      const count = counts.get(child) as Count;
      count.uses += isDefined ? 1 : Math.min(uses, MAX_INLINE_USES + 1);
      count.depth = Math.max(count.depth, isDefined ? 1 : depth + 1);
      if (--count.parentsLeft === 0) order.push(child);
    }
  }
  return { definitions: defined.size > 0 ? [...nodes].filter((node) => defined.has(node)) : [], tooDeep };
}
