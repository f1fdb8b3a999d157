import { cached } from "../../cache.js";
import { encodeSharedJson } from "../../json/encode-shared.js";
import { INDENT, stringifyJson } from "../../json/stringify.js";
import { generatedPathsOf, type LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import type { MergeMode } from "../../schema/merge/merger.js";
import { type RenderedSchema, renderSchema, type Shape } from "../../schema/render/shapes.js";
import type { Generated } from "../generator.js";

/** What is left out comes from the register's settings. */
export interface ShapeChoice {
  shape?: Shape;
  merge?: MergeMode;
  maxInlineSize?: number;
}

export function withSettings({ settings }: Register, choice: ShapeChoice): Required<ShapeChoice> {
  return {
    shape: choice.shape ?? settings.resolvedShape ?? (settings.flattenAllOf ? "flat" : "inline"),
    merge: choice.merge ?? settings.merge,
    maxInlineSize: choice.maxInlineSize ?? settings.maxInlineSize,
  };
}

export function renderBlock(
  register: Register,
  { block, schema }: LinkedBlock,
  choice: ShapeChoice = {},
): RenderedSchema {
  const keepDefinitions = block.metadata.isTypeLibrary === true;
  const rendered = renderSchema(schema, { ...withSettings(register, choice), keepDefinitions });
  return { ...rendered, diagnostics: register.attributed(rendered.diagnostics, block) };
}

const resolvedShapes = new WeakMap<LinkedSchema, Shape>();

/** The shape that a block's `resolvedSchema.json` really has. */
export function resolvedShapeOf(register: Register, linked: LinkedBlock): Shape {
  return cached(resolvedShapes, linked.schema, () => renderBlock(register, linked).shape);
}

/** `<name>StructuredSchema.json` where the structured shape is chosen, and else `resolvedSchema.json`. */
export function generateResolved(
  register: Register,
  blocks: readonly LinkedBlock[],
  choice: ShapeChoice = {},
): Generated {
  const generated: Generated = { files: [], diagnostics: [] };
  const output = choice.shape === "structured" ? "structured" : "resolved";
  for (const linked of blocks) {
    const { json, shape, diagnostics } = renderBlock(register, linked, choice);
    if (Object.keys(choice).length === 0) resolvedShapes.set(linked.schema, shape);
    const path = generatedPathsOf(linked.block)[output];
    const indent = register.settings.indent[output] ?? INDENT;
    const content = () =>
      shape === "structured" || indent !== INDENT ? stringifyJson(json, indent) : encodeSharedJson(json);
    generated.files.push({ path, block: linked.block, content });
    generated.diagnostics.push(...diagnostics);
  }
  return generated;
}
