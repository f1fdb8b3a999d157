import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { relativePath } from "./paths.js";
import { describeSystemError, listFolder } from "./read-file.js";

export type Content = string | Uint8Array;

export interface OutputFile {
  /** Absolute. */
  path: string;
  /** Called once, when the file's turn comes, so that a run holds one large text at a time. */
  content(): Content;
}

export type Freshness = "fresh" | "stale" | "missing";

/** Text that git checked out with CRLF counts as fresh. Bytes count as text in a `.json` file. */
export function freshnessOf(path: string, content: Content): Freshness {
  let present: Buffer;
  try {
    if (!statSync(path, { throwIfNoEntry: false })) return "missing";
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

function isRunning(pid: number): boolean {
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
function removeLeftovers(folder: string): void {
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
    if (existing) chmodSync(temporary, existing.mode);
    renameWithPatience(temporary, target);
  } catch (thrown) {
    if (temporary) discard(temporary);
    const message = `cannot be written: ${describeSystemError(thrown)}`;
    throw new BblocksError(error("write-failed", message, { file: relativePath(root, path) }));
  }
}

/** Paths relative to the root, by what became of them. */
export interface WriteSummary {
  written: string[];
  unchanged: string[];
}

/** Writes the files whose content has changed. */
export function writeFiles(files: Iterable<OutputFile>, root: string): WriteSummary {
  const summary: WriteSummary = { written: [], unchanged: [] };
  const tidied = new Set<string>();
  for (const { path, content: make } of files) {
    if (!tidied.has(dirname(path))) removeLeftovers(dirname(path));
    tidied.add(dirname(path));
    const content = make();
    const fresh = freshnessOf(path, content) === "fresh";
    if (!fresh) writeAtomically(path, content, root);
    (fresh ? summary.unchanged : summary.written).push(relativePath(root, path));
  }
  return summary;
}
