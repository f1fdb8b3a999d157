import { realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";

const UNTIDY = /(^|[\\/])\.{0,2}([\\/]|$)/;

/** `relative`, which is slow, with a short cut for the usual case. */
function wayTo(from: string, to: string): string {
  const rest = to.startsWith(from + sep) && isAbsolute(from) ? to.slice(from.length + 1) : "";
  return UNTIDY.test(rest) ? relative(from, to) : rest;
}

/** A relative path with forward slashes, as every output and message shows it. */
export function relativePath(from: string, to: string): string {
  return wayTo(from, to).split(sep).join("/");
}

/** A relative path as a URL reference. */
export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

export function isInside(folder: string, path: string): boolean {
  const way = wayTo(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Like `isInside`, after following symbolic links. A path that does not exist is taken as written. */
export function isReallyInside(folder: string, path: string): boolean {
  try {
    return isInside(realpathSync.native(folder), realpathSync.native(path));
  } catch {
    return isInside(folder, path);
  }
}

/** An order that does not depend on the locale. */
export function byCodePoint(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
