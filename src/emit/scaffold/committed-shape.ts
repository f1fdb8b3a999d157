import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import { generatedPathsOf } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { Shape } from "../../schema/render/shapes.js";
import { renderBlock } from "../render-block.js";

function countUnder(schema: Json, keyword: string): number {
  const value = member(schema, keyword);
  return Array.isArray(value) ? value.length : isObject(value) ? keysOf(value).length : 0;
}

/** Each shape but the default, with the keyword at a schema's root that tells it from the default. */
const MARKS = [
  ["structured", "$defs"],
  ["flat", "allOf"],
] as const;

/**
 * The shape that most of these `resolvedSchema.json` files have. Another tool wrote them, or they are stale, so each
 * counts for the shape that it comes nearest to. A block that looks the same in both shapes has no say.
 */
export async function committedShape(register: Register, paths: string[]): Promise<Shape> {
  if (register.settings.flattenAllOf) return "inline";
  const votes = { structured: 0, flat: 0 };
  for (const block of register.blocks) {
    const path = generatedPathsOf(block).resolved;
    const { schema } = paths.includes(path) ? await register.link(block) : {};
    if (!schema) continue;
    try {
      const committed = JSON.parse(register.store.readText(path).text) as Json;
      const rendered = (shape: Shape): Json => renderBlock(register, { block, schema }, { shape }).json;
      const inline = rendered("inline");
      for (const [shape, keyword] of MARKS) {
        const distance = (json: Json): number => Math.abs(countUnder(json, keyword) - countUnder(committed, keyword));
        votes[shape] += Math.sign(distance(inline) - distance(rendered(shape)));
      }
    } catch (thrown) {
      // `build` reports the fault, or writes the file anew.
      if (!(thrown instanceof SyntaxError)) diagnosticsOf(thrown);
    }
  }
  return MARKS.find(([shape]) => votes[shape] > 0)?.[0] ?? "inline";
}
