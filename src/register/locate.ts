import { dirname, join, resolve } from "node:path";
import { isFile, isFolder } from "../source/read-file.js";

export const DEFAULT_SOURCES = "_sources";
/** In the root while many files are being changed as one. */
export const JOURNAL_FOLDER = ".bblocks-journal";

const firstFile = (root: string, names: string[]): string | undefined =>
  names.map((name) => join(root, name)).find(isFile);

export function configPathOf(root: string): string | undefined {
  return firstFile(root, ["bblocks-config.yaml", "bblocks-config.yml"]);
}

export function overrideConfigPathOf(root: string): string | undefined {
  return firstFile(root, ["bblocks-config-override.yml", "bblocks-config-override.yaml"]);
}

export function localConfigPathOf(root: string): string | undefined {
  return firstFile(root, ["bblocks-config-local.yml", "bblocks-config-local.yaml"]);
}

/** The nearest folder, from `start` upward, that has a config file or the sources folder. */
export function findRoot(start: string, sources: string = DEFAULT_SOURCES): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (configPathOf(folder) || isFolder(resolve(folder, sources))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}
