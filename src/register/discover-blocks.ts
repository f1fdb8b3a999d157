import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import { isObject, stringsOf } from "../json/value.js";
import { byCodePoint, relativePath } from "../source/paths.js";
import { describeSystemError, isFolder } from "../source/read-file.js";
import { type DocumentStore, isUrl } from "../source/store.js";
import type { Block } from "./block.js";
import { isUnderProfiles } from "./block.js";

const SCHEMA_FILES = ["schema.yaml", "schema.yml", "schema.json"];
const MARKS_A_BLOCK = ["bblock.json", "schema.yaml", "schema.yml"];

export interface Discovery {
  /** In the order of their paths. */
  blocks: Block[];
  /** Every folder that was looked into. */
  folders: string[];
  /** Folders that could not be listed, and so may hide blocks. */
  faults: Diagnostic[];
}

function readMetadata(block: Block, store: DocumentStore): void {
  try {
    const document = store.read(join(block.dir, "bblock.json"));
    if (!isObject(document.value)) {
      block.faults.push(error("invalid-metadata", "bblock.json should hold an object", document.place("")));
      return;
    }
    block.metadata = document.value;
    block.metadataDocument = document;
  } catch (thrown) {
    block.faults.push(...diagnosticsOf(thrown));
  }
}

function readBlock(dir: string, path: string, files: string[], prefix: string, store: DocumentStore): Block {
  const identifier = prefix + path.replaceAll("/", ".");
  const block: Block = { name: basename(dir), path, dir, identifier, isProfile: false, metadata: {}, faults: [] };
  if (files.includes("bblock.json")) readMetadata(block, store);
  const { schema, isProfileOf } = block.metadata;
  block.isProfile = isUnderProfiles(path) || stringsOf(isProfileOf).length > 0;
  const own = SCHEMA_FILES.find((name) => files.includes(name));
  // As in the OGC pipeline, what bblock.json names comes before the usual file.
  if (typeof schema === "string" && isUrl(schema)) block.schemaUrl = schema;
  else if (typeof schema === "string" && schema !== "") block.schemaPath = resolve(dir, schema);
  else if (own) block.schemaPath = join(dir, own);
  return block;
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
    if (dir !== sourcesDir && MARKS_A_BLOCK.some((name) => names.includes(name))) {
      found.blocks.push(readBlock(dir, relativePath(sourcesDir, dir), names, identifierPrefix, store));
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
  found.blocks.sort((a, b) => byCodePoint(a.path, b.path));
  return found;
}
