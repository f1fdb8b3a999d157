import { copyFileSync, existsSync, mkdirSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, parse, resolve } from "node:path";
import { cached } from "../../cache.js";
import type { FileChange } from "../../edit/edit.js";
import { isBinaryName, type Sweep } from "../../edit/rename/sweep.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { tryToLink } from "../../source/git-revision.js";
import { isInside, relativePath } from "../../source/paths.js";
import { isFile, isFolder, listFolder } from "../../source/read-file.js";

/** The register as it would be after the changes, in a scratch folder. */
export class ScratchCopy {
  readonly register: Register;
  private readonly folders = new Map<string, unknown>();

  constructor(
    sweep: Sweep,
    changes: readonly FileChange[],
    private readonly scratch: string,
    options: RegisterOptions,
  ) {
    const { root, sourcesDir, store } = sweep.register;
    const touched = new Set(changes.flatMap(({ from, to }) => [from, to]));
    for (const { from = "", to, content } of changes) {
      if (to !== undefined && content) writeFileSync(this.prepared(to), content);
      else if (to !== undefined) this.copy(from, to, sweep);
    }
    const records = [...sweep.files.keys()].filter((path) => !sweep.listing.has(path));
    for (const path of [...sweep.listing.keys(), ...records]) if (!touched.has(path)) this.copy(path, path, sweep);
    // A record may name a context in its folder.
    const besideRecords = [...new Set(records.map(dirname))].flatMap((it) =>
      listFolder(it).map((name) => join(it, name)),
    );
    this.linkNeighbours([...store.paths, ...besideRecords.filter(isFile)].filter((path) => !isInside(root, path)));
    const urlMap = store.mappings.filter(([, folder]) => existsSync(folder));
    const moved = (path: string): string => (isInside(root, path) ? this.pathOf(path) : path);
    this.register = openRegister({
      ...options,
      root: this.pathOf(root),
      sources: relativePath(root, sourcesDir),
      urlMap: Object.fromEntries(
        urlMap.map(([url, folder]) => [url, moved(folder)]).filter(([, folder]) => existsSync(folder as string)),
      ),
    });
  }

  /** The whole path is mirrored, so that a reference which leaves the register leads to the same file. */
  pathOf(path: string): string {
    return join(this.scratch, path.slice(parse(path).root.length));
  }

  private prepared(path: string): string {
    const copy = this.pathOf(path);
    cached(this.folders, dirname(copy), (folder) => mkdirSync(folder, { recursive: true }));
    return copy;
  }

  private copy(from: string, to: string, { listing, register }: Sweep): void {
    const [copy, role] = [this.prepared(to), listing.get(from)];
    if (role === "link") {
      const target = readlinkSync(from);
      const isWithin = isInside(register.root, resolve(dirname(from), target));
      const own = isAbsolute(target) ? this.pathOf(target) : target;
      symlinkSync(isWithin ? own : resolve(dirname(from), target), copy, isFolder(from) ? "junction" : "file");
    } else if (role === "foreign" && isFolder(from)) {
      if (!existsSync(copy)) tryToLink(from, copy);
    } else if (isFolder(from)) mkdirSync(copy, { recursive: true });
    // No check reads a picture or a workbook.
    else if (isBinaryName(from) || !isFile(from)) writeFileSync(copy, "");
    else copyFileSync(from, copy);
  }

  /** Links each path by the first folder on the way to it that the copy lacks. */
  private linkNeighbours(paths: string[]): void {
    const wanted = new Set<string>();
    for (const path of paths) for (let it = path; !wanted.has(it); it = dirname(it)) wanted.add(it);
    for (const path of [...wanted].sort())
      if (!existsSync(this.pathOf(path)) && existsSync(path)) tryToLink(path, this.pathOf(path));
  }
}
