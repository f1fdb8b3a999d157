import { join } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { JsonObject } from "../json/value.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import type { BlockOutput } from "./outputs.js";

export interface Block {
  /** The folder's name. */
  name: string;
  /** Under the sources folder, with forward slashes; "." for that folder itself. */
  path: string;
  /** Absolute. */
  dir: string;
  /** The names in its folder, as they were when the register was opened. */
  files: readonly string[];
  identifier: string;
  /** With the folders that start with "_", where there are some. It still works as a name and in a reference. */
  longIdentifier?: string;
  isProfile: boolean;
  /** The content of `bblock.json`; empty where it is missing or broken. */
  metadata: JsonObject;
  metadataDocument?: ParsedDocument;
  /** The absolute path of its schema, where that is a local file. */
  schemaPath?: string;
  /** The address of its schema, where `bblock.json` gives one. */
  schemaUrl?: string;
  /** `extends`: the block whose schema holds too, and the properties under which the own schema lies. */
  base?: { identifier: string; path: { name: string; isList: boolean }[] };
  /** `extensionPoints`, unless they only declare, as on an OpenAPI base. `extensions` leads from a block to its special form. */
  extensionPoints?: { base: string; extensions: Map<string, string> };
  /** Its OpenAPI document, whole or a piece. An absolute path or a URL, as is `ontology`. */
  openApi?: string;
  ontology?: string;
  /** Those of `bblock.json`, with `rdfData` and `data.ttl`. */
  resources: Resource[];
  /** What is wrong with its folder or its `bblock.json`, so that it cannot be built. */
  faults: Diagnostic[];
  /** What is amiss in its `bblock.json`, and stops nothing. */
  warnings: Diagnostic[];
}

/** As written, but that `ref` is an absolute path or a URL. */
export type Resource = JsonObject & { ref: string };

export interface LinkedBlock {
  block: Block;
  schema: LinkedSchema;
}

/** Whether keys of its `bblock.json` have a part in its schema. */
export function isComposed({ base, extensionPoints }: Block): boolean {
  return base !== undefined || extensionPoints !== undefined;
}

export function hasSchema(block: Block): boolean {
  return block.schemaPath !== undefined || block.schemaUrl !== undefined || isComposed(block);
}

export function hasIdentifier({ identifier, longIdentifier }: Block, given: string): boolean {
  return identifier === given || longIdentifier === given;
}

/** The block with an identifier. A long one counts only where no block has it as its own. */
export function blockIdentified(blocks: readonly Block[], given: string): Block | undefined {
  return blocks.find(({ identifier }) => identifier === given) ?? blocks.find((it) => hasIdentifier(it, given));
}

/** The absolute paths of the schemas that are generated beside a block's source. */
export function generatedPathsOf({ dir, name, files }: Block): Record<"json" | "resolved" | "structured", string> {
  // Two names that differ only in letter case cannot be checked out on Windows, so an existing file keeps its name.
  const pathOf = (usual: string): string =>
    join(dir, files.includes(usual) ? usual : (caseVariantOf(usual, files) ?? usual));
  return {
    json: pathOf(`${name}Schema.json`),
    resolved: pathOf("resolvedSchema.json"),
    structured: pathOf(`${name}StructuredSchema.json`),
  };
}

/** The name that a file system which ignores letter case would take for this one. */
export function caseVariantOf(name: string, names: readonly string[]): string | undefined {
  const folded = name.normalize().toLowerCase();
  return names.find((it) => it !== name && it.normalize().toLowerCase() === folded);
}

/** Those of `generatedPathsOf` that `kit.omit` leaves out. */
export function omittedPathsOf(block: Block, omit: readonly BlockOutput[]): string[] {
  const paths = generatedPathsOf(block);
  return omit.flatMap((name) => (name === "forms" ? [] : paths[name === "schema-json" ? "json" : name]));
}

/** @param path under the sources folder */
export function isUnderProfiles(path: string): boolean {
  return path.split("/").slice(0, -1).includes("profiles");
}
