/**
 * A symbolic link under `build/` can lead to any folder, and a pull request can bring one.
 * So a folder that is reached through a link holds a list of what we wrote there. No other file in it is ours to change.
 */
import { lstatSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cached } from "../cache.js";
import { isInside, relativePath } from "./paths.js";

const LIST = ".bblocks-written.json";
const VERSION = 1;

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return false;
  }
}

/** A list that cannot be read names no file. */
function readList(folder: string): Set<string> {
  try {
    const path = join(folder, LIST);
    const { version, files } = lstatSync(path).isFile() && JSON.parse(readFileSync(path, "utf8"));
    return new Set(version === VERSION ? files : []);
  } catch {
    return new Set();
  }
}

export class LinkedFolders {
  private readonly links = new Map<string, string | undefined>();
  private readonly lists = new Map<string, Set<string>>();
  private readonly grown = new Set<string>();

  constructor(private readonly root: string) {}

  /** The last linked folder on the way from `build/` to a file. */
  linkAbove(path: string): string | undefined {
    return cached(this.links, dirname(path), (folder) => {
      if (!isInside(join(this.root, "build"), folder)) return undefined;
      return isLink(folder) ? folder : this.linkAbove(folder);
    });
  }

  /** Whether a file lies behind a link, and we did not write it. */
  isForeign(path: string): boolean {
    const link = this.linkAbove(path);
    return link !== undefined && !cached(this.lists, link, readList).has(relativePath(link, path));
  }

  add(path: string): void {
    const link = this.linkAbove(path);
    if (link === undefined || !this.isForeign(path)) return;
    this.lists.get(link)?.add(relativePath(link, path));
    this.grown.add(link);
  }

  /** The lists that `add` has changed. */
  changedLists(): { path: string; text: string }[] {
    return [...this.grown].map((link) => {
      const files = [...(this.lists.get(link) ?? [])].sort();
      return { path: join(link, LIST), text: `${JSON.stringify({ version: VERSION, files }, null, 2)}\n` };
    });
  }
}
