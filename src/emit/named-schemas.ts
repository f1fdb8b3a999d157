import type { LinkedSchema } from "../schema/link/linker.js";
import { flatten } from "../schema/merge/flatten.js";
import type { MergeMode } from "../schema/merge/merger.js";
import type { SchemaNode } from "../schema/node.js";
import { planDefinitions } from "../schema/render/plan.js";
import { reachable } from "../schema/walk.js";

export type SchemaGraph = Pick<LinkedSchema, "root" | "definitions">;

/** The graph as its authors wrote it, unless the register's rule for merging gives it another meaning. */
export function graphInForce(schema: LinkedSchema, merge: MergeMode): SchemaGraph {
  return merge === "override" ? flatten(schema, merge) : schema;
}

/** The roots, every type that they refer to, and whatever else needs a name so that no output recurses or doubles. */
export function schemasToName(roots: readonly SchemaNode[]): SchemaNode[] {
  const [first] = roots;
  if (!first) return [];
  const kept = new Set(roots);
  for (const { ref } of reachable(roots)) if (ref) kept.add(ref.core);
  return planDefinitions(first, { shareRepeated: true, kept: [...kept] }).definitions;
}

/** `wanted`, or the first of `wanted_2`, `wanted_3` … that is free. Adds it to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let serial = 2; taken.has(name); serial++) name = `${wanted}_${serial}`;
  taken.add(name);
  return name;
}

/** OpenAPI allows only these characters in a component's name. */
export function componentName(name: string): string {
  return (
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^\w.-]+/g, "_") || "_"
  );
}
