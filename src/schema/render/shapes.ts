import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { describeBytes } from "../../diagnostics/limits.js";
import { escapeToken } from "../../json/pointer.js";
import { measureJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, objectFrom } from "../../json/value.js";
import { OUTPUT_DIALECT } from "../link/dialect.js";
import type { LinkedSchema } from "../link/linker.js";
import { flatten } from "../merge/flatten.js";
import type { MergeMode } from "../merge/merger.js";
import type { SchemaNode } from "../node.js";
import { TypeNamer } from "./names.js";
import { planDefinitions } from "./plan.js";
import { InlineRenderer, Renderer } from "./renderer.js";

export type Shape = "inline" | "flat" | "structured";

export const DEFAULT_MAX_INLINE_SIZE = 4 * 1024 * 1024;

export interface ShapeOptions {
  shape?: Shape;
  /** "override" merges, so with it the inline shape is the flat one. */
  merge?: MergeMode;
  /** Bytes past which the inline and flat shapes give way to the structured one. */
  maxInlineSize?: number;
  /** Keep all the entry's `$defs` in the structured shape, as a type library does. */
  keepDefinitions?: boolean;
  entryName?: string;
}

export interface RenderedSchema {
  /** May share objects between places. */
  json: Json;
  /** The shape that it really has. */
  shape: Shape;
  /** Warnings only. */
  diagnostics: Diagnostic[];
}

export function definitionRef(name: string): string {
  return `#/$defs/${encodeURIComponent(escapeToken(name))}`;
}

type Graph = Pick<LinkedSchema, "root" | "definitions">;

function render(
  schema: LinkedSchema,
  { root, definitions }: Graph,
  options: ShapeOptions,
): { json: Json; tooDeep: boolean } {
  const shareRepeated = options.shape === "structured";
  const library = shareRepeated && options.keepDefinitions ? [...definitions] : [];
  const fixed = new Map<SchemaNode, string>();
  // An entry that is a type itself has the first claim to it; an alias takes over a type from elsewhere.
  for (const [key, node] of library) if (!node.isAlias && !fixed.has(node)) fixed.set(node, key);
  for (const [key, node] of library) {
    const named = node.keywords.size === 1 && !fixed.has(node.core) && node.ref === node.core ? node.core : node;
    if (node.isAlias) fixed.set(named, key);
  }
  const plan = planDefinitions(root, { shareRepeated, kept: [...fixed.keys()] });
  const names =
    plan.definitions.length > 0
      ? new TypeNamer(schema, { fixed, entryName: options.entryName }).nameAll(plan.definitions)
      : fixed;
  const refs = new Map([...names].map(([node, name]) => [node, definitionRef(name)]));
  const renderer = new (shareRepeated ? Renderer : InlineRenderer)((node) => refs.get(node));
  const top = renderer.top(root);

  const bodies = new Map([...names].map(([node, name]) => [name, renderer.body(node)]));
  const keys = new Set([...library.map(([key]) => key), ...[...bodies.keys()].sort()]);
  if (!isObject(top) && keys.size === 0) return { json: top, tooDeep: false };
  const entries: [string, Json][] = [["$schema", OUTPUT_DIALECT]];
  if (top !== true) entries.push(...entriesOf(isObject(top) ? top : { not: {} }));
  const bodyOf = (key: string): Json => bodies.get(key) ?? renderer.use(definitions.get(key) as SchemaNode);
  if (keys.size > 0) entries.push(["$defs", objectFrom([...keys].map((key) => [key, bodyOf(key)]))]);
  return { json: objectFrom(entries), tooDeep: plan.tooDeep };
}

/** A linked schema as one self-contained document. */
export function renderSchema(schema: LinkedSchema, options: ShapeOptions = {}): RenderedSchema {
  const { merge = "strict", maxInlineSize = DEFAULT_MAX_INLINE_SIZE } = options;
  const shape = (options.shape ?? "inline") === "inline" && merge === "override" ? "flat" : (options.shape ?? "inline");
  const flat = shape === "inline" ? undefined : flatten(schema, merge);
  const { json, tooDeep } = render(schema, flat ?? schema, { ...options, shape });
  const bytes = shape === "structured" ? 0 : measureJson(json).bytes + 1;
  if (shape === "structured" || (bytes <= maxInlineSize && !tooDeep))
    return { json, shape, diagnostics: flat?.diagnostics ?? [] };

  const structured = renderSchema(schema, { ...options, shape: "structured" });
  const reason = tooDeep
    ? "be nested too deep"
    : `take ${describeBytes(bytes)}, past kit.max-inline-size (${describeBytes(maxInlineSize)})`;
  const note = warning(
    "inline-too-large",
    `inlined, this schema would ${reason}; it has the structured shape instead`,
    {
      file: schema.document.file,
    },
  );
  return { ...structured, diagnostics: [...structured.diagnostics, note] };
}
