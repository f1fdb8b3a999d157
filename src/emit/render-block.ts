import { cached } from "../cache.js";
import type { LinkedBlock } from "../register/block.js";
import type { Register } from "../register/register.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import type { MergeMode } from "../schema/merge/merger.js";
import { type RenderedSchema, renderSchema, type Shape } from "../schema/render/shapes.js";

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

const resolvedShapes = new WeakMap<LinkedSchema, Shape>();

export function renderBlock(
  register: Register,
  { block, schema }: LinkedBlock,
  choice: ShapeChoice = {},
): RenderedSchema {
  const keepDefinitions = block.metadata.isTypeLibrary === true;
  const rendered = renderSchema(schema, { ...withSettings(register, choice), keepDefinitions });
  if (Object.keys(choice).length === 0) resolvedShapes.set(schema, rendered.shape);
  return { ...rendered, diagnostics: register.attributed(rendered.diagnostics, block) };
}

/** The shape that a block's `resolvedSchema.json` really has. */
export function resolvedShapeOf(register: Register, linked: LinkedBlock): Shape {
  return cached(resolvedShapes, linked.schema, () => renderBlock(register, linked).shape);
}
