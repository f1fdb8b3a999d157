import { memoized } from "../../cache.js";
import { BblocksError, type Diagnostic, distinct, error, warning } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import type { LinkedSchema } from "../link/linker.js";
import type { SchemaNode } from "../node.js";
import { reachable } from "../walk.js";
import { findContradiction } from "./contradiction.js";
import { type MergeMode, Merger } from "./merger.js";
import { constrains } from "./parts.js";

export interface FlatSchema {
  root: SchemaNode;
  /** The entry's own `$defs`, merged likewise. */
  definitions: ReadonlyMap<string, SchemaNode>;
  /** Warnings only. */
  diagnostics: Diagnostic[];
}

/** Merging two recursive types makes a type for each pair of their members, which can grow without practical end. */
const MERGED_NODES = 100_000;

// Mergers hold their results weakly, by source node, so every block of a run shares them.
const MERGERS = { strict: new Merger("strict"), override: new Merger("override") };
const results = { strict: new WeakMap<LinkedSchema, FlatSchema>(), override: new WeakMap<LinkedSchema, FlatSchema>() };

/** The strict intersection of source nodes. For a node of a merged graph, pass its `parts`. */
export function intersect(sources: readonly SchemaNode[]): SchemaNode {
  return MERGERS.strict.merge(sources);
}

/** The warning for a node of a merged graph that no value can satisfy. */
export function unsatisfiable(node: SchemaNode, subject: string): Diagnostic | undefined {
  const found = findContradiction(node);
  if (!found) return undefined;
  const [first, second] = found.map(({ text, place }) => `${text} (${describePlace(place)})`);
  return warning("unsatisfiable", `nothing can satisfy ${subject}: ${first} rules out ${second}`, found[1].place);
}

const contradictionsIn = memoized((holder: SchemaNode): Diagnostic[] =>
  [...holder.members("properties")].flatMap(([name, property]) => {
    const items = property.child("items");
    return mergeFault(property, `property "${name}"`) ?? (items && mergeFault(items, `the items of "${name}"`)) ?? [];
  }),
);

function mergeFault(node: SchemaNode, subject: string): Diagnostic | undefined {
  const { core } = node;
  return core.parts.length > 1 && core.parts.filter(constrains).length > 1 ? unsatisfiable(core, subject) : undefined;
}

function flattenAnew(schema: LinkedSchema, mode: MergeMode): FlatSchema {
  const diagnostics: Diagnostic[] = [];
  const sources = [schema.root, ...schema.definitions.values()];
  let merged = sources.map((node) => MERGERS[mode].merge([node]));
  if (reachable(merged, MERGED_NODES).size > MERGED_NODES && reachable(sources).size < MERGED_NODES / 2) {
    const shallow = new Merger(mode, false);
    merged = sources.map((node) => shallow.merge([node]));
    const message = `merging would make over ${MERGED_NODES} subschemas, so the schemas of each property stay in an allOf`;
    diagnostics.push(warning("merge-limited", message, schema.root.place()));
  }
  const root = merged[0] as SchemaNode;
  const rootFault = mergeFault(root, "this schema");
  if (rootFault) diagnostics.push(rootFault);
  for (const node of reachable([root])) {
    if (node.has("properties")) diagnostics.push(...contradictionsIn(node));
    if (node.notes) diagnostics.push(...node.notes);
  }
  const definitions = new Map(
    [...schema.definitions.keys()].map((key, index) => [key, merged[index + 1] as SchemaNode]),
  );
  return { root, definitions, diagnostics: distinct(diagnostics) };
}

/** A linked schema with `allOf` deep-merged. */
export function flatten(schema: LinkedSchema, mode: MergeMode = "strict"): FlatSchema {
  try {
    const flat = results[mode].get(schema) ?? flattenAnew(schema, mode);
    results[mode].set(schema, flat);
    return flat;
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    throw new BblocksError(
      error("limit-exceeded", "its chain of $ref and allOf is too long to merge", schema.root.place()),
    );
  }
}
