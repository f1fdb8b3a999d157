import { basename, join } from "node:path";
import { usageError } from "../../diagnostics/diagnostic.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { encodePath, isInside, relativePath } from "../../source/paths.js";

/** Published paths: where a file lies under the register's base URL, which is also where it lies in the site. */
export const REGISTER_JSON = "build/register.json";
export const REPORT_HTML = "build/tests/report.html";
export const REPORT_JSON = "build/tests/report.json";

/** Stands for the base URL where there is none: the way from register.json to the register's root. */
export const RELATIVE_BASE = "../";

/** The folders that are published, each with its published path. */
export function publishedFolders({ root, sourcesDir }: Register): { dir: string; path: string }[] {
  const sources = isInside(root, sourcesDir) ? relativePath(root, sourcesDir) : basename(sourcesDir);
  return [
    { dir: join(root, "build"), path: "build" },
    { dir: sourcesDir, path: sources },
  ];
}

export function isHiddenName(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** Undefined for a file that is not published. */
export function publishedPathOf(register: Register, file: string): string | undefined {
  const folder = publishedFolders(register).find(({ dir }) => isInside(dir, file));
  const inner = folder && relativePath(folder.dir, file);
  if (inner === undefined || inner.split("/").some(isHiddenName)) return undefined;
  return [folder?.path, inner].filter(Boolean).join("/");
}

/** The folder of a block's page. It is the address that the OGC viewer gives a block, so links to either stay good. */
export function pageFolderOf({ identifier }: Block): string {
  // What a file name cannot hold on some system is spelled out, in a way that keeps identifiers apart.
  const spelled = (character: string): string => `~${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `bblock/${identifier.replace(/[\\/:*?"<>|~\p{Cc}]|^\.|[. ]$/gu, spelled)}`;
}

export function urlAt(base: string, publishedPath: string): string {
  return base + encodePath(publishedPath);
}

/** An address given as an option, as a folder's URL. */
export function folderUrlOf(given: string, flag: string): string {
  const url = /^https?:\/\//i.test(given) && URL.canParse(given) ? new URL(given) : undefined;
  if (url && !/[?#]/.test(given) && !url.username && !url.password) return url.href.replace(/\/?$/, "/");
  const message = `${flag} should be the http(s) address of a folder, with no query or user name, not "${given}"`;
  throw usageError(message, "such as https://example.org/blocks/");
}
