import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { byCodePoint, relativePath } from "../source/paths.js";
import { describeSystemError, isFolder } from "../source/read-file.js";
import type { DocumentStore } from "../source/store.js";
import { type Block, blockIdentified, hasSchema } from "./block.js";
import { readBlock } from "./read-block.js";

export interface Discovery {
  /** In the order of their paths. */
  blocks: Block[];
  /** Every folder that was looked into. */
  folders: string[];
  /** Folders that could not be listed, and so may hide blocks. */
  faults: Diagnostic[];
}

/** Renaming `bblock.json` to `_bblock.json` switches a block off. A schema alone makes no block of the sources folder. */
function isBlock(names: string[], isSourcesDir: boolean): boolean {
  if (names.includes("bblock.json")) return true;
  return !isSourcesDir && !names.includes("_bblock.json") && names.some((name) => /^schema\.ya?ml$/.test(name));
}

export function discoverBlocks(sourcesDir: string, identifierPrefix: string, store: DocumentStore): Discovery {
  const found: Discovery = { blocks: [], folders: [], faults: [] };
  const seen = new Set<string>();
  const links: string[] = [];
  const visit = (dir: string): void => {
    let entries: Dirent[];
    try {
      const real = realpathSync.native(dir);
      if (seen.has(real)) return;
      seen.add(real);
      entries = readdirSync(dir, { withFileTypes: true }).sort((a, b) => byCodePoint(a.name, b.name));
    } catch (thrown) {
      const message = `the folder cannot be listed: ${describeSystemError(thrown)}`;
      found.faults.push(error("file-unreadable", message, { file: store.nameOf(dir) }));
      return;
    }
    found.folders.push(dir);
    const names = entries.map(({ name }) => name);
    if (isBlock(names, dir === sourcesDir)) {
      found.blocks.push(readBlock(dir, relativePath(sourcesDir, dir) || ".", names, identifierPrefix, store));
    }
    for (const entry of entries) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) visit(join(dir, entry.name));
      else if (entry.isSymbolicLink() && isFolder(join(dir, entry.name))) links.push(join(dir, entry.name));
    }
  };
  visit(sourcesDir);
  // Links come last, so that a folder which is reached both ways goes by its real path.
  for (const link of links) visit(link);
  for (const block of found.blocks) {
    // On an OpenAPI base, extension points only declare.
    const base = block.extensionPoints && blockIdentified(found.blocks, block.extensionPoints.base);
    if (base?.openApi && !hasSchema(base)) block.extensionPoints = undefined;
  }
  found.blocks.sort((a, b) => byCodePoint(a.path, b.path));
  return found;
}
