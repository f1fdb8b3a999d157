import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../diagnostics/limits.js";
import { nearest } from "../diagnostics/suggest.js";

const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "no space is left on the disk",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file",
  EEXIST: "a part of the path is a file",
  EBUSY: "another program has it open",
  ELOOP: "its symbolic links form a loop",
};

export function describeSystemError(thrown: unknown): string {
  const { code = "", message } = thrown as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** @param file the name to show in a diagnostic */
export function readBytes(path: string, file: string): Buffer {
  let fault = error("file-unreadable", "cannot be read: it is a folder or a device, not a file", { file });
  try {
    const stats = statSync(path);
    if (stats.size > LIMITS.fileBytes) {
      const message = `the file has ${describeBytes(stats.size)}; the limit is ${describeBytes(LIMITS.fileBytes)}`;
      fault = error("limit-exceeded", message, { file });
    } else if (stats.isFile() || stats.isFIFO()) return readFileSync(path);
  } catch (thrown) {
    const { code } = thrown as NodeJS.ErrnoException;
    fault =
      code === "ENOENT" || code === "ENOTDIR"
        ? error("file-missing", "the file does not exist", { file })
        : error("file-unreadable", `cannot be read: ${describeSystemError(thrown)}`, { file });
  }
  throw new BblocksError(fault);
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The names in a folder, sorted; none if it cannot be listed. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The existing path that a mistyped one most likely means, mended one segment at a time. */
export function nearestPath(path: string): string | undefined {
  if (statOf(path) || dirname(path) === path) return path;
  const folder = nearestPath(dirname(path));
  if (folder === undefined) return undefined;
  const name = basename(path);
  const names = listFolder(folder);
  const stem = (text: string): string => text.replace(/\.[^.]*$/, "");
  const found = nearest(name, names) ?? names.find((other) => stem(other) === stem(name));
  return found === undefined ? undefined : join(folder, found);
}
