// The names under a register's base URL that are needed both to publish it and to read references to it.
import { basename } from "node:path";
import { isInside, relativePath } from "../source/paths.js";
import type { Block } from "./block.js";
import type { Settings } from "./settings.js";

export const REGISTER_JSON = "build/register.json";
export const ANNOTATED = "build/annotated";
/** In another tool's register.json: the base of our URLs, where that is not the file's `baseURL`. */
export const OUR_BASE_KEY = "bblocksKitBaseURL";

/** The published path of the sources folder. */
export function publishedSourcesOf(root: string, sourcesDir: string): string {
  return isInside(root, sourcesDir) ? relativePath(root, sourcesDir) : basename(sourcesDir);
}

/** What a file name cannot hold on some system is spelled out, in a way that keeps names apart. */
export function asFileName(name: string): string {
  const spelled = (character: string): string => `~${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return name.replace(/[\\/:*?"<>|~\p{Cc}]|^\.|[. ]$/gu, spelled);
}

/** The folder that the OGC pipeline gives a block under `build/annotated` and its like: its identifier's later segments. */
export function pipelineFolderOf({ settings }: { settings: Settings }, { identifier }: Block): string {
  // Where we have no prefix, the pipeline has one segment of its own.
  return identifier
    .split(".")
    .slice(settings.identifierPrefix === "" ? 0 : 1)
    .filter(Boolean)
    .map(asFileName)
    .join("/");
}
