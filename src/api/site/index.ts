import { join, resolve } from "node:path";
import { distinct } from "../../diagnostics/diagnostic.js";
import { folderUrlOf } from "../../emit/published-layout.js";
import { requireOwnFolder } from "../../emit/site/site-folder.js";
import { openRegister } from "../../register/open-register.js";
import { startChecks } from "./checks-thread.js";
import type { WriteSiteOptions, WriteSiteResult } from "./options.js";

export type { WriteSiteOptions, WriteSiteResult };

/** What is worked out for a block takes over a megabyte, until its register is let go. Up to three shares go as one. */
const BLOCKS_AT_A_TIME = 40;

export interface MemoryChoice {
  blocksAtATime?: number;
  /** Called before the work starts, where the register is written in shares of that many. */
  onLarge?(): void;
}

/** `bblocks site`: builds and checks the register in memory, and writes nothing but the site's folder. */
export function writeSite(options: WriteSiteOptions = {}): Promise<WriteSiteResult> {
  return writeSiteWith(options, {});
}

export async function writeSiteWith(
  options: WriteSiteOptions,
  { blocksAtATime = BLOCKS_AT_A_TIME, onLarge }: MemoryChoice,
): Promise<WriteSiteResult> {
  const baseUrl = options.baseUrl === undefined ? undefined : folderUrlOf(options.baseUrl, "--base-url");
  const viewer = options.viewer === undefined ? undefined : folderUrlOf(options.viewer, "--viewer");
  const register = openRegister(options);
  const folder = options.output === undefined ? join(register.root, "build", "site") : resolve(options.output);
  requireOwnFolder(register, folder);
  const isLarge = viewer === undefined && register.blocks.length > 3 * blocksAtATime;
  if (isLarge) onLarge?.();
  const thread = isLarge ? undefined : startChecks(register, options);
  try {
    const { publishInShares, publishWhole } = await import("./publish.js");
    const job = { ...options, baseUrl, viewer, output: folder };
    const result = await (isLarge
      ? publishInShares(register, job, blocksAtATime)
      : publishWhole(register, job, thread));
    return {
      ...result,
      folder,
      blocks: register.blocks.map(({ path }) => path),
      diagnostics: distinct(result.diagnostics),
    };
  } finally {
    thread?.stop();
  }
}
