import { join } from "node:path";
import { usageError } from "../diagnostics/diagnostic.js";
import { withoutSecrets } from "../diagnostics/secrets.js";
import type { Block } from "../register/block.js";
import {
  ANNOTATED,
  asFileName,
  pipelineFolderOf,
  publishedSourcesOf,
  REGISTER_JSON,
} from "../register/published-names.js";
import type { Register } from "../register/register.js";
import { encodePath, isInside, relativePath } from "../source/paths.js";
import { isUrl } from "../source/store.js";

export { ANNOTATED, asFileName, pipelineFolderOf, REGISTER_JSON };

/** Published paths: where a file lies under the register's base URL, which is also where it lies in the site. */
export const REPORT_HTML = "build/tests/report.html";
export const REPORT_JSON = "build/tests/report.json";
export const REGISTER_TURTLE = "build/bblocks.ttl";
export const REGISTER_JSONLD = "build/bblocks.jsonld";
export const TESTS = "build/tests";
export const JSON_FULL = "build/generateddocs/json-full";
type PipelineFolder = typeof ANNOTATED | typeof TESTS | typeof JSON_FULL;

/** Stands for the base URL where there is none: the way from register.json to the register's root. */
export const RELATIVE_BASE = "../";

/** The folders that are published, each with its published path. */
export function publishedFolders({ root, sourcesDir }: Register): { dir: string; path: string }[] {
  return [
    { dir: join(root, "build"), path: "build" },
    { dir: sourcesDir, path: publishedSourcesOf(root, sourcesDir) },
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
  return `bblock/${asFileName(identifier)}`;
}

export const blockPageOf = (block: Block): string => `${pageFolderOf(block)}/index.html`;

/** The address of a file that a block has or names. Undefined for a local one that is not published. */
export function publishedUrlOf(register: Register, base: string, location: string | undefined): string | undefined {
  if (location === undefined || isUrl(location)) return location && withoutSecrets(location);
  const path = publishedPathOf(register, location);
  return path === undefined ? undefined : urlAt(base, path);
}

export function urlAt(base: string, publishedPath: string): string {
  return base + encodePath(publishedPath);
}

/** A block's part of the validation report. A static host has no page for the folder of its test outputs. */
export function reportUrlOf(base: string, identifier: string): string {
  return `${urlAt(base, REPORT_HTML)}#${encodeURIComponent(`bblock-${identifier}`)}`;
}

/** An address given as an option, as a folder's URL. */
export function folderUrlOf(given: string, flag: string): string {
  const url = /^https?:\/\//i.test(given) && URL.canParse(given) ? new URL(given) : undefined;
  if (url && !/[?#]/.test(given) && !url.username && !url.password) return url.href.replace(/\/?$/, "/");
  const message = `${flag} should be the http(s) address of a folder, with no query or user name, not "${given}"`;
  throw usageError(message, "such as https://example.org/blocks/");
}

/** The published path of one of a block's files under one of the pipeline's folders. */
export function pipelinePathOf(register: Register, block: Block, folder: PipelineFolder, name: string): string {
  return [folder, pipelineFolderOf(register, block), name].filter(Boolean).join("/");
}

/** The absolute path of the folder that holds a block's form. */
export function formFolderOf({ root }: Register, { path }: Block): string {
  return join(root, "build", "jsonforms", path);
}

export function formPathsOf(register: Register, block: Block): Record<"schema" | "uischema" | "data", string> {
  const file = (name: string): string => join(formFolderOf(register, block), `${name}.json`);
  return { schema: file("schema"), uischema: file("uischema"), data: file("data") };
}
