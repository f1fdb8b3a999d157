import { basename, dirname, join, resolve } from "node:path";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import type { Place } from "../diagnostics/place.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { decodeUriPart } from "../schema/link/uri.js";
import { isOpenIn, realPathOf } from "../source/open-paths.js";
import { isInside, relativePath } from "../source/paths.js";
import { isFile, nearestPath } from "../source/read-file.js";
import { isUrl } from "../source/store.js";
import type { Block } from "./block.js";
import type { Register } from "./register.js";

/** A file that a block has or names. */
export interface FileReference {
  /** An absolute path, or a URL. */
  location: string;
  /** Where it is named, unless it was found by its usual name. */
  namedAt?: () => Place;
  /** For a snippet of `examples.yaml`: the files of some formats have names such as `.zattrs`. */
  mayHaveDotName?: boolean;
}

/** The path or http(s) URL that a name in one of a block's files stands for. */
export function locationOf(register: Register, block: Block, name: string): string {
  if (/^file:/i.test(name)) return register.store.pathOf(name) ?? resolve(block.dir, name);
  if (isUrl(name)) return name;
  const spellings = [name, decodeUriPart(name), name.replaceAll("\\", "/")].map((it) => resolve(block.dir, it));
  return spellings.find(isFile) ?? (spellings[2] as string);
}

/** Whether a file has a dot name, and really lies in a block's own folder under that name, in no hidden folder. */
export function isOwnDotFile(register: Register, block: Block, path: string): boolean {
  // The dot files at a register's root are its repository's.
  if (isUrl(path) || !basename(path).startsWith(".") || dirname(path) === register.root) return false;
  const isLink = realPathOf(path) !== join(realPathOf(dirname(path)), basename(path));
  return !isLink && register.blockAt(path) === block && isOpenIn([block.dir], dirname(path));
}

/** Throws unless a local file exists and lies in the register. What a block names may end up on a public site. */
export function requireInRegister(register: Register, block: Block, file: FileReference): void {
  const { location, namedAt, mayHaveDotName } = file;
  if (isUrl(location)) return;
  const { root, sourcesDir, store } = register;
  const name = relativePath(block.dir, location);
  const place = (): Place => namedAt?.() ?? { file: store.nameOf(location) };
  if (
    !isOpenIn([block.dir, sourcesDir, root], location) &&
    !(mayHaveDotName && isOwnDotFile(register, block, location))
  ) {
    const hint = isInside(realPathOf(block.dir), realPathOf(location))
      ? "take the dot off the start of its name, or of its folder's"
      : "copy the file into the block's folder";
    const details = { ...place(), hint };
    throw new BblocksError(
      error("outside-register", `"${name}" is hidden or leads out of the register, and is not read`, details),
    );
  }
  if (isFile(location)) return;
  store.sought.add(location);
  const near = nearestPath(location);
  const meant = near !== undefined && isFile(near) ? relativePath(block.dir, near) : undefined;
  const cause = meant?.toLowerCase() === name.toLowerCase() ? "; its letter case differs from the file's" : "";
  const message = `"${name}" ${near === location ? "is not a file" : "does not exist"}${cause}`;
  throw new BblocksError(error("file-missing", message, { ...place(), hint: didYouMean(meant) }));
}

/** The faults of a failed read. One that has no line in the file itself is shown where the file is named. */
export function faultsOfReading(thrown: unknown, { namedAt }: FileReference): Diagnostic[] {
  return diagnosticsOf(thrown).map((fault) =>
    namedAt && fault.line === undefined ? { ...fault, ...namedAt(), message: `${fault.file} ${fault.message}` } : fault,
  );
}
