import { BblocksError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { type Watcher, watchRegister } from "../../register/watch-register.js";
import { writtenFileOf } from "../../schema/link/loader.js";
import { type BuildOptions, type BuildResult, buildLinked } from "./index.js";
import { linkSound } from "./keep-going.js";

export interface WatchOptions extends Omit<BuildOptions, "check"> {
  /** Before each build. */
  onStart?(): void;
  /** After the first build, and after each later one, which holds only the blocks that a change affects. */
  onBuild?(result: BuildResult): void;
  /** After a build that failed. The watch goes on. */
  onError?(error: BblocksError): void;
}

/** A composed schema is made anew in each run: from its file, if any, and a `bblock.json`, which counts anyway. */
function writtenOf(document: ParsedDocument): unknown {
  return document.url.endsWith("?schema") ? document.url : writtenFileOf(document);
}

/** What a block's generated files depend on. A file that has not changed is the same object from run to run. */
function inputsOf(register: Register, { schema }: LinkedBlock): unknown[] {
  const metadata = schema.documents.map((document) => register.blockOf(document)?.metadataDocument);
  return [register.config, ...schema.documents.map(writtenOf), ...metadata];
}

export interface IncrementalBuild {
  register: Register;
  /** Every block that the filter keeps, rebuilt or not. */
  linked: LinkedBlock[];
  result: BuildResult;
}

/** A step for `watchRegister` that builds the blocks which the changes since its last success affect. */
export function incrementalBuild(
  options: BuildOptions,
): (open: () => Register, changed: ReadonlySet<string>) => Promise<IncrementalBuild> {
  const built = new Map<string, unknown[]>();
  const touched = new Set<string>();
  return async (open, changed) => {
    for (const path of changed) touched.add(path);
    const register = open();
    const sound = await linkSound(register, register.select(options.filter), options);
    const { linked, warnings: diagnostics } = sound;
    // Such files as a context are no part of the graph, so any change in a block's folder counts.
    const touchedBlocks = new Set([...touched].flatMap((path) => register.blockAt(path) ?? []));
    const inputs = new Map(linked.map((it) => [it, inputsOf(register, it)]));
    const affected = linked.filter((it) => {
      const [before = [], now = []] = [built.get(it.block.dir), inputs.get(it)];
      if (before.length !== now.length || now.some((input, index) => input !== before[index])) return true;
      const reached = [it.block, ...it.schema.documents.map((document) => register.blockOf(document))];
      return reached.some((block) => block && touchedBlocks.has(block));
    });
    const paths = new Set(affected.map(({ block }) => block.path));
    const warnings = diagnostics.filter(({ block }) => block === undefined || paths.has(block) || built.size === 0);
    const result = await buildLinked(register, { ...sound, linked: affected, warnings }, options);
    for (const it of affected) built.set(it.block.dir, inputs.get(it) ?? []);
    for (const { dir, path } of register.blocks) if (result.skipped.includes(path)) built.delete(dir);
    touched.clear();
    return { register, linked, result };
  };
}

/** `bblocks build --watch`. Resolves after the first build. */
export function watchBuild(options: WatchOptions = {}): Promise<Watcher> {
  const rebuild = incrementalBuild(options);
  return watchRegister(options, async (open, changed) => {
    options.onStart?.();
    try {
      const { result } = await rebuild(open, changed);
      options.onBuild?.(result);
    } catch (thrown) {
      if (!(thrown instanceof BblocksError)) throw thrown;
      options.onError?.(thrown);
    }
  });
}
