import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";

export interface NewBlockOptions extends RegisterOptions {
  /** Make a profile. A path under a folder named `profiles` gives one in any case. */
  profile?: boolean;
  /** The names of the blocks that the profile composes. By default, the one that most profiles have. */
  of?: string[];
}

/** Paths are relative to the register's root. */
export interface NewBlockResult {
  /** Under the sources folder. */
  block: string;
  isProfile: boolean;
  /** The paths of the blocks that a profile composes. */
  composes: string[];
  created: string[];
  /** Generated files about the whole register. */
  updated: string[];
  diagnostics: Diagnostic[];
}

/** `bblocks new`: makes a block or a profile, with its generated files. If it fails, it leaves nothing behind. */
export async function newBlock(path: string, options: NewBlockOptions = {}): Promise<NewBlockResult> {
  const { makeBlock } = await import("./make-block.js");
  return makeBlock(path, options);
}
