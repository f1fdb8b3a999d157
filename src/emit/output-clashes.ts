import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cached } from "../cache.js";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { caseVariantOf, type LinkedBlock } from "../register/block.js";
import type { Register } from "../register/register.js";
import { listFolder } from "../source/read-file.js";
import type { GeneratedFile } from "./generator.js";

/** The existing file or folder on the way to a new path whose name differs from it only in letter case. */
function caseVariantOnDisk(path: string, listings: Map<string, string[]>): string | undefined {
  if (existsSync(path) || dirname(path) === path) return undefined;
  const folder = dirname(path);
  const variant = caseVariantOf(basename(path), cached(listings, folder, listFolder));
  return variant === undefined ? caseVariantOnDisk(folder, listings) : join(folder, variant);
}

/** Files that would overwrite a source or each other, here or where letter case does not count. */
export function outputClashes(
  { store }: Register,
  blocks: readonly LinkedBlock[],
  files: GeneratedFile[],
): Diagnostic[] {
  const sources = new Set(blocks.flatMap(({ schema }) => schema.documents.map(({ path }) => path)));
  const planned = new Set<string>();
  const listings = new Map<string, string[]>();
  const clashes: Diagnostic[] = [];
  for (const { path, block } of files) {
    const details = { file: store.nameOf(path), block: block?.path };
    const variant = caseVariantOnDisk(path, listings);
    if (sources.has(path)) {
      const hint = "refer to the block's schema.yaml instead, or rename the file";
      clashes.push(
        error("output-clash", "this file would be generated, but a schema reads it as a source", { ...details, hint }),
      );
    } else if (planned.has(path.toLowerCase())) {
      clashes.push(
        error("output-clash", "two generated files have this name", { ...details, hint: "rename the block's folder" }),
      );
    } else if (variant !== undefined) {
      const message = `this would stand beside ${store.nameOf(variant)}, and Windows cannot tell the two apart`;
      clashes.push(error("output-clash", message, { ...details, hint: "rename that with `git mv`, or delete it" }));
    }
    planned.add(path.toLowerCase());
  }
  return clashes;
}
