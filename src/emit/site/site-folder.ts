import { existsSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Register } from "../../register/register.js";
import type { Credentials } from "../../source/credentials.js";
import { realPathOf } from "../../source/open-paths.js";
import { isInside, relativePath } from "../../source/paths.js";
import { describeSystemError, isFile, isFolder, listFolder, readBytes } from "../../source/read-file.js";
import { type Content, freshnessOf, type WriteSummary, writeAtomically } from "../../source/write-files.js";
import type { SiteFiles } from "./plan-site.js";
import { SITE_MARKER } from "./published-files.js";

/** These are the host's, not the site's: a checkout of the branch that is published, and its domain name. */
const KEPT = [".git", "CNAME"];

const OWN_FILES = new Map([
  [SITE_MARKER, "`bblocks site` made this folder, and removes from it whatever it did not write.\n"],
  // GitHub Pages would leave out every folder whose name starts with "_".
  [".nojekyll", ""],
]);

export interface FolderSummary extends WriteSummary {
  removed: string[];
  bytes: number;
}

/** Throws unless the folder is new, empty, or an earlier site. */
export function requireOwnFolder({ root, sourcesDir, store }: Register, folder: string): void {
  const refuse = (message: string): never => {
    const details = { file: store.nameOf(folder) || ".", hint: "name a new or empty folder with -o" };
    throw new BblocksError(error("foreign-folder", message, details));
  };
  const real = realPathOf(folder);
  if ([root, sourcesDir, join(root, "build")].some((it) => isInside(real, realPathOf(it)))) {
    refuse("the site cannot take the place of the register, its sources or build/");
  }
  if (isInside(realPathOf(sourcesDir), real)) refuse("the site cannot lie in the sources folder");
  if (existsSync(folder) && !isFolder(folder)) refuse("this is a file, not a folder");
  const isEmpty = listFolder(folder).every((name) => KEPT.includes(name) || name.endsWith(".bblocks-tmp"));
  if (!isEmpty && !isFile(join(folder, SITE_MARKER))) {
    refuse("this folder holds files, and `bblocks site` did not make it; nothing was changed");
  }
}

/** Removes what is not wanted, and every link, so that no write is led out of the folder. */
function clear(folder: string, wanted: ReadonlySet<string>, root: string): string[] {
  const folders = new Set<string>();
  for (const path of wanted) for (let dir = dirname(path); dir !== "."; dir = dirname(dir)) folders.add(dir);
  const removed: string[] = [];
  const visit = (inner: string): void => {
    for (const entry of readdirSync(join(folder, inner), { withFileTypes: true })) {
      const path = inner === "" ? entry.name : `${inner}/${entry.name}`;
      if (entry.isDirectory() && folders.has(path)) visit(path);
      else if (!(entry.isFile() && wanted.has(path)) && !KEPT.includes(path)) {
        rmSync(join(folder, path), { recursive: true, force: true });
        removed.push(relativePath(root, join(folder, path)));
      }
    }
  };
  try {
    if (isFolder(folder)) visit("");
  } catch (thrown) {
    const message = `cannot be cleared: ${describeSystemError(thrown)}`;
    throw new BblocksError(error("write-failed", message, { file: relativePath(root, folder) }));
  }
  return removed;
}

/** A site's folder while it is written. */
export class SiteFolder {
  readonly summary: FolderSummary;
  private readonly done = new Set<string>();
  private readonly secrets = new Set<Credentials>();

  /** Removes all but the files at `paths`. The marker is written first, so that a killed run can be run again. */
  constructor(
    private readonly folder: string,
    paths: Iterable<string>,
    private readonly root: string,
  ) {
    const removed = clear(folder, new Set([...OWN_FILES.keys(), ...paths]), root);
    this.summary = { written: [], unchanged: [], removed, bytes: 0 };
    for (const [path, content] of OWN_FILES) this.put(path, content);
  }

  /** From here on, no file holds a secret that this register has come upon. */
  hideSecretsOf({ store }: Register): void {
    this.secrets.add(store.credentials);
  }

  has(path: string): boolean {
    return this.done.has(path);
  }

  put(path: string, given: Content): void {
    this.done.add(path);
    const content = [...this.secrets].reduce((it, credentials) => credentials.removeFrom(it), given);
    // The folder is known to be ours, and is clear of links.
    const file = join(this.folder, path);
    const isFresh = freshnessOf(file, content) === "fresh";
    if (!isFresh) writeAtomically(file, content, this.root);
    this.summary[isFresh ? "unchanged" : "written"].push(relativePath(this.root, file));
    this.summary.bytes += Buffer.byteLength(content);
  }

  async write(files: SiteFiles): Promise<void> {
    for (const [path, make] of files) this.put(path, await make());
  }

  /** Reads back the text that was put at a path. */
  readerOf(path: string): () => string {
    const file = join(this.folder, path);
    return () => readBytes(file, relativePath(this.root, file)).toString();
  }
}
