import { createHash } from "node:crypto";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../../register/block.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { BlockOutput } from "../../register/outputs.js";
import type { Register } from "../../register/register.js";
import type { Content } from "../../source/write-files.js";

/** What the second thread is asked for. Blocks go by their paths. */
export interface Job {
  options: RegisterOptions;
  blocks: string[];
  outputs: readonly BlockOutput[];
}

export interface Output {
  /** `content` is missing where the file on disk has it already. */
  files: { path: string; block?: string; content?: Content }[];
  diagnostics: Diagnostic[];
}

export interface Answer {
  /** Of the sources that the outputs were made from. */
  fingerprint: string;
  outputs: Partial<Record<BlockOutput, Output>>;
}

/** The most text that either thread prints before it is needed. Past that, files are printed one at a time. */
export const MAX_HELD_BYTES = 64 * 2 ** 20;

/** Equal for two threads that have read the same settings, blocks and schema files. */
export function fingerprintOf({ config }: Register, blocks: readonly LinkedBlock[]): string {
  const hash = createHash("sha256").update(JSON.stringify(config?.text ?? ""));
  for (const { block, schema } of blocks)
    hash.update(JSON.stringify([block.path, block.metadataDocument?.text, schema.documents.map(({ url }) => url)]));
  for (const { text } of new Set(blocks.flatMap(({ schema }) => schema.documents)))
    hash.update(`${text.length} `).update(text);
  return hash.digest("hex");
}
