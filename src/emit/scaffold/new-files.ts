import { lstatSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { relativePath } from "../../source/paths.js";
import { type Content, writeAtomically } from "../../source/write-files.js";
import type { Files } from "./block-files.js";

/** A link that leads nowhere counts too, since it is somebody's. */
export function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** The files and folders that one run has made, so that a run which fails can take them all back. */
export class NewFiles {
  private readonly files: string[] = [];
  private readonly folders: string[] = [];

  constructor(private readonly root: string) {}

  /** Relative to the root. */
  get names(): string[] {
    return this.files.map((path) => relativePath(this.root, path));
  }

  /** Writes a file unless there is one, and says whether it did. */
  add(path: string, content: Content): boolean {
    if (isTaken(path)) return false;
    const missing: string[] = [];
    for (let dir = dirname(path); !isTaken(dir) && dir !== dirname(dir); dir = dirname(dir)) missing.unshift(dir);
    this.folders.push(...missing);
    writeAtomically(path, content, this.root);
    this.files.push(path);
    return true;
  }

  addAll(dir: string, files: Files): void {
    for (const [name, text] of Object.entries(files)) this.add(join(dir, name), text);
  }

  takeBack(): void {
    for (const path of this.files.splice(0)) rmSync(path, { force: true });
    for (const dir of this.folders.splice(0).reverse()) {
      try {
        rmdirSync(dir);
      } catch {
        // It was never made, or somebody has put something else into it.
      }
    }
  }

  /** Runs a task, and takes the files back if it fails. */
  async allOrNothing<T>(task: () => Promise<T>): Promise<T> {
    try {
      return await task();
    } catch (thrown) {
      this.takeBack();
      throw thrown;
    }
  }
}
