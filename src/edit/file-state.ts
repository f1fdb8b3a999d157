import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { describeSystemError } from "../source/read-file.js";

/** What lies at a path. A symbolic link's content is its target, and a folder has none. */
export interface FileState {
  kind: "file" | "link" | "folder";
  mode: number;
  content: Buffer;
}

/** @param file the name to show, should it be unreadable */
export function stateAt(path: string, file: string): FileState | undefined {
  try {
    const stats = lstatSync(path);
    const mode = stats.mode & 0o777;
    if (stats.isSymbolicLink()) return { kind: "link", mode, content: readlinkSync(path, "buffer") };
    if (stats.isDirectory()) return { kind: "folder", mode, content: Buffer.alloc(0) };
    if (stats.isFile()) return { kind: "file", mode, content: readFileSync(path) };
    throw new Error("it is a pipe or a device, not a file");
  } catch (thrown) {
    const { code } = thrown as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw new BblocksError(error("file-unreadable", `cannot be read: ${describeSystemError(thrown)}`, { file }));
  }
}
