import { join, resolve } from "node:path";
import { isInside } from "./paths.js";

/** URL prefixes that are read from folders. The longest matching prefix wins. */
export class UrlMap {
  readonly entries: [prefix: string, folder: string][];

  /** @param mappings folders are absolute, or relative to the working directory */
  constructor(mappings: Record<string, string> = {}) {
    this.entries = Object.entries(mappings)
      .map(([prefix, folder]): [string, string] => [
        URL.canParse(prefix) ? new URL(prefix).href : prefix,
        resolve(folder),
      ])
      .sort(([a], [b]) => b.length - a.length);
  }

  pathOf(url: string): string | undefined {
    const address = url.replace(/[?#].*/, "");
    for (const [prefix, folder] of this.entries) {
      const rest = address.slice(prefix.length);
      if (!address.startsWith(prefix) || !(prefix.endsWith("/") || rest === "" || rest.startsWith("/"))) continue;
      const path = join(folder, decodePercent(rest));
      // An encoded slash could climb out of the folder.
      if (isInside(folder, path)) return path;
    }
    return undefined;
  }
}

function decodePercent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
