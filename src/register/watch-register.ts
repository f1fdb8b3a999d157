import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { isInside } from "../source/paths.js";
import { isFolder } from "../source/read-file.js";
import { DocumentStore } from "../source/store.js";
import { generatedPathsOf } from "./block.js";
import { DEFAULT_SOURCES } from "./locate.js";
import { openRegister, type RegisterOptions, rootOf } from "./open-register.js";
import type { Register } from "./register.js";

/** An editor saves in several steps. */
const SETTLE_MS = 15;
const SCRATCH_FILE = /(^\.|~$|\.sw[a-z]$|^~\$|^4913$)/;

export interface Watcher {
  /** Resolves once the run in progress has ended. */
  close(): Promise<void>;
}

function nearestFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/**
 * Runs once now, and again after each change to the sources, the settings or a file that was wanted; never two at once.
 * @param run `open` throws while the settings are broken. `changed` holds absolute paths, and is empty the first time.
 */
export async function watchRegister(
  options: RegisterOptions,
  run: (open: () => Register, changed: ReadonlySet<string>) => Promise<void>,
): Promise<Watcher> {
  const store = new DocumentStore(rootOf(options));
  const sourcesDir = store.pathNamed(options.sources ?? DEFAULT_SOURCES);
  const watchers = new Map<string, FSWatcher>();
  let generated = new Set<string>();
  let changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  let closed = false;

  const wanted = (): string[] => [...store.paths, ...store.sought];
  const matters = (folder: string, name: string): boolean => {
    const path = join(folder, name);
    if (SCRATCH_FILE.test(name) || generated.has(path)) return false;
    if (isInside(sourcesDir, path) || name.startsWith("bblocks-config")) return true;
    // A new folder may bring a file that is wanted.
    return !isInside(join(store.root, "build"), path) && wanted().some((it) => isInside(path, it));
  };
  const notice = (folder: string, name: string | null): void => {
    if (name !== null && !matters(folder, name)) return;
    const path = join(folder, name ?? "");
    // A folder that was replaced needs a new watcher.
    for (const [watched, watcher] of watchers) {
      if (!isInside(path, watched)) continue;
      watcher.close();
      watchers.delete(watched);
    }
    changed.add(path);
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(() => (changed.size > 0 && !closed ? runOnce() : undefined));
    }, SETTLE_MS);
  };
  // Each folder is watched on its own: a recursive watch on Linux loses files that are saved by renaming.
  const cover = (folders: Iterable<string>): void => {
    for (const folder of folders) {
      if (closed || watchers.has(folder)) continue;
      try {
        const watcher = watch(folder, (_, name) => notice(folder, name));
        watchers.set(
          folder,
          watcher.on("error", () => notice(folder, null)),
        );
      } catch (thrown) {
        // A folder that is gone has been noticed in its parent.
        if (!["ENOENT", "ENOTDIR", "EACCES"].includes((thrown as NodeJS.ErrnoException).code ?? "")) throw thrown;
      }
    }
  };
  const open = (): Register => {
    const register = openRegister(options, store);
    generated = new Set(register.blocks.flatMap((block) => Object.values(generatedPathsOf(block))));
    cover(register.folders);
    return register;
  };
  const runOnce = async (): Promise<void> => {
    const paths = changed;
    changed = new Set();
    store.refresh();
    cover([store.root]);
    await run(open, paths);
    cover(new Set([...new Set(wanted().map(dirname))].map(nearestFolder)));
  };
  const close = async (): Promise<void> => {
    closed = true;
    clearTimeout(timer);
    for (const watcher of watchers.values()) watcher.close();
    await running;
  };

  running = runOnce();
  await running.catch(async (thrown) => {
    running = Promise.resolve();
    await close();
    throw thrown;
  });
  return { close };
}
