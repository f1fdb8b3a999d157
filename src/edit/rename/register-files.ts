import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { generatedPathsOf, omittedPathsOf } from "../../register/block.js";
import { configPathOf } from "../../register/locate.js";
import type { Register } from "../../register/register.js";
import { byCodePoint, isInside } from "../../source/paths.js";
import { describeSystemError } from "../../source/read-file.js";
import { VENDOR_FOLDER } from "../../source/vendor-lock.js";

/**
 * A `source` is the authors' own. A `foreign` folder holds vendored or imported files, and is not looked into.
 * A `folder` is an empty one.
 */
export type FileRole = "source" | "generated" | "foreign" | "link" | "folder";

const OUTPUT_FOLDERS = ["build", "build-local"];
const HIDDEN_SOURCES = [".github", ".vscode"];

/** Everything under a register's root that a rename may have to read, change or move, by absolute path. */
export function listRegisterFiles(register: Register): Map<string, FileRole> {
  const { root, sourcesDir, store, blocks, settings } = register;
  const generated = new Set(
    blocks.flatMap((block) => {
      const others = [block.schemaPath, ...omittedPathsOf(block, settings.omit)];
      return Object.values(generatedPathsOf(block)).filter((path) => !others.includes(path));
    }),
  );
  const mapped = store.mappings
    .map(([, path]) => path)
    .filter((it) => !isInside(it, sourcesDir) && !isInside(sourcesDir, it));
  const imported = [
    join(root, VENDOR_FOLDER),
    join(root, "build", "site"),
    join(root, ".vscode", "bblocks"),
    ...mapped,
  ];
  const isForeign = (path: string, name: string): boolean =>
    !isInside(path, sourcesDir) &&
    (imported.includes(path) ||
      name === "node_modules" ||
      (name.startsWith(".") && !HIDDEN_SOURCES.includes(name)) ||
      (!isInside(sourcesDir, path) &&
        (configPathOf(path) !== undefined ||
          [".git", "_sources", "pyvenv.cfg"].some((it) => existsSync(join(path, it))))));

  const files = new Map<string, FileRole>();
  const visit = (folder: string, isOutput: boolean): void => {
    const entries = entriesIn(folder, store.nameOf(folder));
    if (entries.length === 0) files.set(folder, "folder");
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink()) files.set(path, "link");
      else if (entry.isFile())
        files.set(path, isOutput || generated.has(path) ? "generated" : mapped.includes(path) ? "foreign" : "source");
      else if (!entry.isDirectory()) continue;
      else if (isForeign(path, entry.name) && !(isOutput && mapped.includes(path))) files.set(path, "foreign");
      else visit(path, isOutput || (folder === root && OUTPUT_FOLDERS.includes(entry.name)));
    }
  };
  visit(root, false);
  return files;
}

export function entriesIn(folder: string, file: string): import("node:fs").Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => byCodePoint(a.name, b.name));
  } catch (thrown) {
    throw new BblocksError(
      error("file-unreadable", `the folder cannot be listed: ${describeSystemError(thrown)}`, { file }),
    );
  }
}
