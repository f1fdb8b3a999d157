import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isInside, relativePath } from "./paths.js";

/** The path behind any links, also of a file that does not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}

/** Whether a file lies in one of the folders, behind any links, and is not hidden: `.git` and `.env` hold secrets. */
export function isOpenIn(folders: string[], path: string): boolean {
  const real = realPathOf(path);
  return folders
    .map(realPathOf)
    .some((folder) => isInside(folder, real) && !/(^|\/)\./.test(relativePath(folder, real)));
}
