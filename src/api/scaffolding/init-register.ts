import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";

export interface InitOptions extends RegisterOptions {
  /** The register's folder, relative to `root` or the working directory. It is made if need be. */
  dir?: string;
  /** Where npm is to install bblocks-kit from: a git URL or a tarball. By default, where this copy came from. */
  from?: string;
}

/** Paths are relative to `root`. */
export interface InitResult {
  /** Absolute. */
  root: string;
  created: string[];
  /** Files that were there, and have been added to. */
  updated: string[];
  /** The path of the first block, if there was none. */
  block?: string;
  /** Whether package.json says where to install bblocks-kit from. */
  hasDependency: boolean;
  diagnostics: Diagnostic[];
}

/** `bblocks init`: makes a register, or adds to one what it lacks. If it fails, it leaves nothing behind. */
export async function initRegister(options: InitOptions = {}): Promise<InitResult> {
  const { makeRegister } = await import("./make-register.js");
  return makeRegister(options);
}
