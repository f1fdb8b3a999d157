import { join, resolve } from "node:path";
import { withoutSecrets } from "../diagnostics/secrets.js";
import { isInside } from "./paths.js";

/** Values by URL prefix, in the order in which to try them. */
export function longestPrefixFirst(values: Record<string, string>): [prefix: string, value: string][] {
  return Object.entries(values)
    .map(([prefix, value]): [string, string] => [
      URL.canParse(prefix) ? new URL(withoutSecrets(prefix)).href : prefix,
      value,
    ])
    .sort(([a], [b]) => b.length - a.length);
}

/** What follows a prefix in a URL's path. A prefix only matches whole segments. */
export function restAfter(prefix: string, url: string): string | undefined {
  const address = url.replace(/[?#].*/, "");
  const rest = address.slice(prefix.length);
  return address.startsWith(prefix) && (prefix.endsWith("/") || rest === "" || rest.startsWith("/")) ? rest : undefined;
}

/** URL prefixes that are read from folders. The longest matching prefix wins. */
export class UrlMap {
  readonly entries: [prefix: string, folder: string][];

  /** @param mappings folders are absolute, or relative to the working directory */
  constructor(mappings: Record<string, string> = {}) {
    this.entries = longestPrefixFirst(mappings).map(([prefix, folder]) => [prefix, resolve(folder)]);
  }

  pathOf(url: string): string | undefined {
    for (const [prefix, folder] of this.entries) {
      const rest = restAfter(prefix, url);
      if (rest === undefined) continue;
      const path = join(folder, decodePercent(rest));
      // An encoded slash could climb out of the folder.
      if (isInside(folder, path)) return path;
    }
    return undefined;
  }
}

export function decodePercent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
