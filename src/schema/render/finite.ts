import type { SchemaNode } from "../node.js";
import { components } from "../walk.js";

const MAX_HEIGHT = 50;
const heights = new WeakMap<SchemaNode, number>();
const onCycles = new WeakSet<SchemaNode>();

function measure(root: SchemaNode): void {
  const unmeasured = (node: SchemaNode): SchemaNode[] => node.children.filter((child) => !heights.has(child));
  for (const { members, cyclic } of components([root], unmeasured)) {
    for (const node of members) {
      let height = cyclic ? Number.POSITIVE_INFINITY : 0;
      if (cyclic) onCycles.add(node);
      else for (const child of node.children) height = Math.max(height, (heights.get(child) as number) + 1);
      heights.set(node, height);
    }
  }
}

/**
 * Whether a node leads to no recursion and to no great depth. Inlined, it is then the same JSON in every schema that
 * uses it, so one run plans and writes it once.
 */
export function isFiniteTree(node: SchemaNode): boolean {
  if (!heights.has(node)) measure(node);
  return (heights.get(node) as number) <= MAX_HEIGHT;
}

/** Whether a node leads back to itself. That is the same in every schema that uses it, so one run asks once. */
export function isOnCycle(node: SchemaNode): boolean {
  if (!heights.has(node)) measure(node);
  return onCycles.has(node);
}
