import { closeSync, type Dirent, openSync, readdirSync, readSync, realpathSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { BblocksError, type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { byCodePoint, isInside, relativePath } from "../../source/paths.js";
import { describeSystemError, isFolder } from "../../source/read-file.js";
import { JSON_LINES, type Origin } from "./read-records.js";

const CHUNK_BYTES = 64 * 1024;

const isRecordFile = (name: string): boolean => /\.(json|jsonld|geojson)$/i.test(name) || JSON_LINES.test(name);

/** Inside the register, a file has the name that every message gives it; outside, the one that the user typed. */
export function originOf(typed: string, root: string): Origin {
  const path = resolve(typed);
  const file = isInside(root, path) ? relativePath(root, path) : typed.split(sep).join("/");
  return { file, path, url: pathToFileURL(path).href };
}

/** Without the thread pool, whose round trips would cost more than reading a small record. */
export function* chunksOf({ path = "", file }: Origin): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      yield Buffer.from(buffer.subarray(0, size));
    }
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "ENOENT")
      throw new BblocksError(error("file-missing", "the file does not exist", { file }));
    throw new BblocksError(error("file-unreadable", `cannot be read: ${describeSystemError(thrown)}`, { file }));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The JSON and JSON Lines files under a folder, in the order of their names. Hidden ones are left out. */
export function* filesUnder(folder: string, faults: Diagnostic[], seen = new Set<string>()): Generator<string> {
  let entries: Dirent[];
  try {
    // Symbolic links can lead in a circle.
    const real = realpathSync.native(folder);
    if (seen.has(real)) return;
    seen.add(real);
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => byCodePoint(a.name, b.name));
  } catch (thrown) {
    const file = folder.split(sep).join("/");
    faults.push(error("file-unreadable", `the folder cannot be listed: ${describeSystemError(thrown)}`, { file }));
    return;
  }
  for (const entry of entries) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path))) yield* filesUnder(path, faults, seen);
    else if ((entry.isFile() || entry.isSymbolicLink()) && isRecordFile(entry.name)) yield path;
  }
}
