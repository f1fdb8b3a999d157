import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { BblocksError, type Diagnostic, error, throwOnErrors } from "../diagnostics/diagnostic.js";
import { isLink, LinkedFolders } from "./linked-folders.js";
import { relativePath } from "./paths.js";
import { describeSystemError, listFolder } from "./read-file.js";

export type Content = string | Uint8Array;

export interface OutputFile {
  /** Absolute. */
  path: string;
  /** Called once, when the file's turn comes, so that a run holds one large text at a time. */
  content(): Content;
  /** The user chose this place, as with `-o FILE`, so a symbolic link there is followed. */
  isChosen?: boolean;
}

export type Freshness = "fresh" | "stale" | "missing";

/** Text that git checked out with CRLF counts as fresh. Bytes count as text in a `.json` file. */
export function freshnessOf(path: string, content: Content): Freshness {
  let present: Buffer;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Reading a pipe or a device might never end.
    if (!stats?.isFile()) return stats ? "stale" : "missing";
    present = readFileSync(path);
  } catch {
    return "stale";
  }
  if (present.equals(typeof content === "string" ? Buffer.from(content) : content)) return "fresh";
  const mayBeConverted = (typeof content === "string" || path.endsWith(".json")) && present.includes(13);
  return mayBeConverted && withLf(present.toString()) === withLf(Buffer.from(content).toString()) ? "fresh" : "stale";
}

function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

const TEMPORARY = /^\..*\.(\d+)\.bblocks-tmp$/;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === "EPERM";
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // A later run removes it.
  }
}

/** Removes what a killed run left half-written. */
export function removeLeftovers(folder: string): void {
  for (const name of listFolder(folder)) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) discard(join(folder, name));
  }
}

const RENAME_PAUSES_MS = [10, 20, 40, 80, 150, 300, 600, 1000, 1000];

/** On Windows, a virus scanner or a syncing program holds a new file for a moment, and a rename fails meanwhile. */
function renameWithPatience(from: string, to: string): void {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code !== "EPERM" && code !== "EBUSY" && !(code === "EACCES" && process.platform === "win32")) throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** A recursive `mkdir` on a read-only file system says that the folder is missing. The folder above knows better. */
function causeOfFailure(thrown: unknown, path: string): unknown {
  if ((thrown as NodeJS.ErrnoException).code !== "ENOENT" || dirname(path) === path) return thrown;
  try {
    accessSync(dirname(path), constants.W_OK);
    return thrown;
  } catch (above) {
    return causeOfFailure(above, dirname(path));
  }
}

/** A rename would replace such a file all the same. Its mode counts for the superuser too. */
export function isReadOnly(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) === 0;
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code !== "ENOENT";
  }
}

function takeOwnerAndMode(path: string, { uid, gid, mode }: Stats): void {
  try {
    chownSync(path, uid, gid);
  } catch {
    // Only the superuser may give a file away.
  }
  chmodSync(path, mode);
}

/**
 * Writes beside the file and renames, so that it is whole, old or new, at every moment.
 * @param root what the path is shown relative to, should the write fail
 */
export function writeAtomically(path: string, content: Content, root: string = process.cwd()): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A rename would replace /dev/stdout or a pipe.
    if (existing && !existing.isFile()) return void writeFileSync(path, content);
    if (!existing) mkdirSync(dirname(path), { recursive: true });
    const target = existing ? realpathSync(path) : path;
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.bblocks-tmp`);
    writeFileSync(temporary, content);
    if (existing) takeOwnerAndMode(temporary, existing);
    renameWithPatience(temporary, target);
  } catch (thrown) {
    if (temporary) discard(temporary);
    const message = `cannot be written: ${describeSystemError(causeOfFailure(thrown, path))}`;
    throw new BblocksError(error("write-failed", message, { file: relativePath(root, path) }));
  }
}

/** Paths relative to the root, by what became of them. */
export interface WriteSummary {
  written: string[];
  unchanged: string[];
}

/** Throws, before anything is written, where a symbolic link would lead a write to a file that is not ours. */
function checkedForLinks(files: Iterable<OutputFile>, root: string): OutputFile[] {
  const folders = new LinkedFolders(root);
  const faults: Diagnostic[] = [];
  const refuse = (path: string, cause: string, hint: string): void =>
    void faults.push(error("output-clash", `is not written: ${cause}`, { file: relativePath(root, path), hint }));
  const checked = [...files].map((file) => {
    const { path } = file;
    if (file.isChosen) return file;
    if (isLink(path)) refuse(path, "a symbolic link stands in its place", "delete the link");
    const isTaken = folders.isForeign(path) && existsSync(path);
    folders.add(path);
    if (!isTaken) return file;
    const content = file.content();
    if (freshnessOf(path, content) !== "fresh") {
      const link = relativePath(root, folders.linkAbove(path) ?? path);
      const cause = `${link} is a symbolic link, and leads to a file that bblocks did not write`;
      refuse(path, cause, "delete the link, or the file if it is a generated one");
    }
    return { path, content: () => content };
  });
  const lists = folders.changedLists();
  for (const { path } of lists)
    if (isLink(path)) refuse(path, "a symbolic link stands in its place", "delete the link");
  throwOnErrors(faults);
  // The lists come first, so that a run which is killed can be run again.
  for (const { path, text } of lists) writeAtomically(path, text, root);
  return checked;
}

/** Writes the files whose content has changed. */
export function writeFiles(files: Iterable<OutputFile>, root: string): WriteSummary {
  const summary: WriteSummary = { written: [], unchanged: [] };
  const tidied = new Set<string>();
  for (const { path, content: make } of checkedForLinks(files, root)) {
    if (!tidied.has(dirname(path))) removeLeftovers(dirname(path));
    tidied.add(dirname(path));
    const content = make();
    const fresh = freshnessOf(path, content) === "fresh";
    if (!fresh) writeAtomically(path, content, root);
    (fresh ? summary.unchanged : summary.written).push(relativePath(root, path));
  }
  return summary;
}
