import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Block, LinkedBlock } from "../register/block.js";
import type { Register } from "../register/register.js";
import type { OutputFile } from "../source/write-files.js";

export interface GeneratedFile extends OutputFile {
  /** Missing for a file about the whole register. */
  block?: Block;
  /** Set where the file on disk is known to have this content. */
  isFresh?: boolean;
}

export interface Generated {
  files: GeneratedFile[];
  diagnostics: Diagnostic[];
}

/**
 * Plans files and writes none. Every fault in the input is found here, never later in a file's `content`, so that a
 * run which fails has changed nothing. `blocks` may be a part of the register: a filter, or what a save affects.
 */
export type Generator = (register: Register, blocks: readonly LinkedBlock[]) => Generated | Promise<Generated>;
