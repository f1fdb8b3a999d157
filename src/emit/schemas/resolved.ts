import { encodeSharedJson } from "../../json/encode-shared.js";
import { INDENT, stringifyJson } from "../../json/stringify.js";
import { generatedPathsOf, type LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { Generated } from "../generator.js";
import { renderBlock, type ShapeChoice } from "../render-block.js";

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
    const path = generatedPathsOf(linked.block)[output];
    const indent = register.settings.indent[output] ?? INDENT;
    const content = () =>
      shape === "structured" || indent !== INDENT ? stringifyJson(json, indent) : encodeSharedJson(json);
    generated.files.push({ path, block: linked.block, content });
    generated.diagnostics.push(...diagnostics);
  }
  return generated;
}
