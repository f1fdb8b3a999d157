import { dirname, isAbsolute } from "node:path";
import type { Register } from "../../register/register.js";
import { encodePath, relativePath } from "../../source/paths.js";

/** Where a report's page finds what its results are about. */
export interface ReportLayout {
  /** The register's root, from the page's folder. Missing where it cannot be reached. */
  root?: string;
  /** What stands for each block, by its identifier, from the root. */
  blocks: ReadonlyMap<string, string>;
}

/** For a page on disk: each block is its folder. */
export function layoutOnDisk({ root, blocks }: Pick<Register, "root" | "blocks">, page: string): ReportLayout {
  const folders = blocks.map(({ identifier, dir }) => [identifier, `${relativePath(root, dir) || "."}/`] as const);
  const way = relativePath(dirname(page), root) || ".";
  return { root: isAbsolute(way) ? undefined : way, blocks: new Map(folders) };
}

/** A report may come from anywhere, so only web addresses and paths inside the register become links. */
export function hrefOf({ root }: ReportLayout, target: string | undefined): string | undefined {
  if (target === undefined || /^https?:\/\//i.test(target)) return target;
  if (root === undefined || /^[/\\]|^[a-z][\w+.-]*:|(^|[/\\])\.\.([/\\]|$)|\p{Cs}/iu.test(target)) return undefined;
  return encodePath(`${root}/${target}`);
}
