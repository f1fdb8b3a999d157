import { join } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { JsonObject } from "../json/value.js";
import type { LinkedSchema } from "../schema/link/linker.js";

export interface Block {
  /** The folder's name. */
  name: string;
  /** Under the sources folder, with forward slashes. */
  path: string;
  /** Absolute. */
  dir: string;
  identifier: string;
  isProfile: boolean;
  /** The content of `bblock.json`; empty where it is missing or broken. */
  metadata: JsonObject;
  metadataDocument?: ParsedDocument;
  /** The absolute path of its schema, where that is a local file. */
  schemaPath?: string;
  /** The address of its schema, where `bblock.json` gives one. A block with neither has no schema. */
  schemaUrl?: string;
  /** What is wrong with its folder or its `bblock.json`. */
  faults: Diagnostic[];
}

export interface LinkedBlock {
  block: Block;
  schema: LinkedSchema;
}

export function hasSchema({ schemaPath, schemaUrl }: Block): boolean {
  return schemaPath !== undefined || schemaUrl !== undefined;
}

/** The absolute paths of the schemas that are generated beside a block's source. */
export function generatedPathsOf({ dir, name }: Block): Record<"json" | "resolved" | "structured", string> {
  return {
    json: join(dir, `${name}Schema.json`),
    resolved: join(dir, "resolvedSchema.json"),
    structured: join(dir, `${name}StructuredSchema.json`),
  };
}

/** @param path under the sources folder */
export function isUnderProfiles(path: string): boolean {
  return path.split("/").slice(0, -1).includes("profiles");
}
