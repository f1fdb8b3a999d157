import { join } from "node:path";
import { type Block, generatedPathsOf, omittedPathsOf } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { isFile, isFolder } from "../../source/read-file.js";

/** Under `build/`, these have a folder for each block. */
export const BUILD_FOLDERS = ["jsonforms", "types", "openapi"];

/** Whether a block's folder holds any of its generated files, or needs none. */
export function isBuilt({ settings }: Register, block: Block): boolean {
  const omitted = omittedPathsOf(block, settings.omit);
  const expected = Object.values(generatedPathsOf(block)).filter((path) => !omitted.includes(path));
  return expected.length === 0 || expected.some(isFile);
}

/** Generating is the dearest step of an audit, and is of no use where there is nothing to compare with. */
export function hasGeneratedFiles(register: Register, block: Block): boolean {
  return (
    isBuilt(register, block) || BUILD_FOLDERS.some((name) => isFolder(join(register.root, "build", name, block.path)))
  );
}
