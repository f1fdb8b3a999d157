// Where a reference leads nowhere, the block may have moved within its register.
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cached } from "../cache.js";
import { isInside, relativePath } from "../source/paths.js";
import { isFolder } from "../source/read-file.js";
import type { DocumentStore } from "../source/store.js";
import { Imports, schemaUrlsOf } from "./imports.js";
import { findRoot } from "./locate.js";

/** The candidate that shares most steps with a path or an identifier, unless two do. */
export function closestOf(wanted: string, candidates: string[], separator: string): string | undefined {
  const steps = wanted.split(separator);
  const scores = [...new Set(candidates)].map(
    (it) => [it, it.split(separator).filter((step) => steps.includes(step)).length] as const,
  );
  const [best, next] = scores.sort((a, b) => b[1] - a[1]);
  return best && best[1] !== next?.[1] ? best[0] : undefined;
}

function foldersUnder(folder: string): string[] {
  try {
    const inner = readdirSync(folder, { withFileTypes: true }).filter(
      (it) => it.isDirectory() && !/^\.|^node_modules$/.test(it.name),
    );
    return [folder, ...inner.flatMap(({ name }) => foldersUnder(join(folder, name)))];
  } catch {
    return [];
  }
}

/** Finds the file of the same name, in a block of the same name, elsewhere in the register that a reference leads into. */
export class MovedBlocks {
  private readonly folders = new Map<string, string[]>();
  private readonly published = new Map<string, Imports>();

  /** @param exists also for a generated schema that stands for its source */
  constructor(
    private readonly store: DocumentStore,
    private readonly exists: (path: string) => boolean,
  ) {}

  /** For a local or a mapped file. */
  onDisk(path: string): string | undefined {
    const mapped = this.store.mappings.map(([, folder]) => folder).filter((it) => isInside(it, path) && isFolder(it));
    const top = [findRoot(dirname(path)) ?? [], mapped, isInside(this.store.root, path) ? this.store.root : []]
      .flat()
      .sort((a, b) => b.length - a.length)[0];
    if (top === undefined) return undefined;
    const namesakes = cached(this.folders, top, foldersUnder).filter((it) => basename(it) === basename(dirname(path)));
    const found = namesakes.map((it) => join(it, basename(path))).filter(this.exists);
    const closest = closestOf(
      relativePath(top, path),
      found.map((it) => relativePath(top, it)),
      "/",
    );
    return closest && join(top, closest);
  }

  /** For a file that its server does not have, going by the `register.json` beside it. */
  async onServer(url: string): Promise<string | undefined> {
    const [, home, name, file = ""] =
      /^(.+?\/)(?:_sources|build\/annotated)\/(?:.*\/)?([^/]+)\/([^/]+)$/.exec(url) ?? [];
    if (home === undefined) return undefined;
    const blocks = await cached(
      this.published,
      home,
      () => new Imports([`${home}build/register.json`], this.store),
    ).own();
    const urls = blocks.flatMap((it) => [
      ...schemaUrlsOf(it),
      ...it.urlsOf(it.entry.sourceFiles).map((folder) => folder.replace(/\/?$/, "/") + file),
    ]);
    return closestOf(
      url,
      urls.filter((it) => it !== url && it.endsWith(`/${name}/${file}`)),
      "/",
    );
  }
}
