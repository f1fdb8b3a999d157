import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../register/block.js";
import type { Register } from "../register/register.js";
import type { GeneratedFile } from "./generator.js";

/** Files that would overwrite a source, or each other. */
export function outputClashes(
  { store }: Register,
  blocks: readonly LinkedBlock[],
  files: GeneratedFile[],
): Diagnostic[] {
  const sources = new Set(blocks.flatMap(({ schema }) => schema.documents.map(({ path }) => path)));
  const planned = new Set<string>();
  const clashes: Diagnostic[] = [];
  for (const { path, block } of files) {
    const details = { file: store.nameOf(path), block: block?.path };
    if (sources.has(path)) {
      const hint = "refer to the block's schema.yaml instead, or rename the file";
      clashes.push(
        error("output-clash", "this file would be generated, but a schema reads it as a source", { ...details, hint }),
      );
    } else if (planned.has(path)) {
      clashes.push(
        error("output-clash", "two generated files have this name", { ...details, hint: "rename the block's folder" }),
      );
    }
    planned.add(path);
  }
  return clashes;
}
