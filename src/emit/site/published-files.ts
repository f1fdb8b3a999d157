import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../../diagnostics/limits.js";
import { examplesOf } from "../../register/examples/index.js";
import { isOwnDotFile } from "../../register/references.js";
import type { Register } from "../../register/register.js";
import { isInside, relativePath } from "../../source/paths.js";
import { describeSystemError, isFile, listFolder } from "../../source/read-file.js";
import { isHiddenName, publishedFolders, publishedPathOf } from "../published-layout.js";

/** Marks a folder that `site` made. */
export const SITE_MARKER = ".bblocks-site";

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Whether a path, with its links followed, lies in one of these real folders and passes no dotfile on the way. */
function liesIn(realFolders: readonly string[], path: string): boolean {
  const real = realPathOf(path);
  const isOpen = (folder: string, inner: string): boolean =>
    isInside(folder, inner) && !relativePath(folder, inner).split("/").some(isHiddenName);
  return real !== undefined && realFolders.some((folder) => isOpen(folder, real));
}

/** Whether a file's text may stand in a page, going by where it really lies. */
export function liesOpenIn(folders: readonly string[], path: string): boolean {
  return liesIn(
    folders.flatMap((folder) => realPathOf(folder) ?? []),
    path,
  );
}

/** The register's own files that may be published: those in the sources folder and in `build/`. */
export class PublishedFiles {
  private readonly folders: { dir: string; path: string }[];

  constructor(private readonly register: Register) {
    this.folders = publishedFolders(register);
  }

  private get realFolders(): string[] {
    return this.folders.flatMap(({ dir }) => realPathOf(dir) ?? []);
  }

  /** The dot files that a block's `examples.yaml` names in its own folder, by their published paths. */
  private dotExamples(): Map<string, string> {
    const { register } = this;
    const files = new Map<string, string>();
    for (const block of register.blocks) {
      for (const { source, format } of examplesOf(register, block).examples) {
        // Data such as `.zattrs`, and never a file such as `.env`.
        const path = format && source?.mayHaveDotName ? source.location : undefined;
        if (path === undefined || !isOwnDotFile(register, block, path) || !isFile(path)) continue;
        const folder = liesIn(this.realFolders, dirname(path)) ? publishedPathOf(register, dirname(path)) : undefined;
        if (folder !== undefined) files.set(posix.join(folder, basename(path)), path);
      }
    }
    return files;
  }

  /** The file or folder on disk at a published path, whoever made that path up. */
  find(publishedPath: string): string | undefined {
    const names = publishedPath.split("/");
    if (names.at(-1)?.startsWith(".")) return this.dotExamples().get(publishedPath);
    if (names.some((name) => name === "" || isHiddenName(name) || /[\\\0]/.test(name))) return undefined;
    const folder = this.folders.find(({ path }) => path === "" || `${publishedPath}/`.startsWith(`${path}/`));
    const path = folder && join(folder.dir, publishedPath.slice(folder.path.length));
    return path !== undefined && liesIn(this.realFolders, path) ? path : undefined;
  }

  /** Every file by its published path. A site inside those folders is left out, and so is `skipped`. */
  list(diagnostics: Diagnostic[], skipped?: string): Map<string, string> {
    const files = new Map<string, string>();
    const { realFolders } = this;
    const leaveOut = (path: string, cause: string): void => {
      const message = `this is left out of the site: ${cause}`;
      diagnostics.push(warning("not-published", message, { file: this.register.store.nameOf(path) }));
    };
    const visit = (path: string, published: string, above: readonly string[]): void => {
      const real = realPathOf(path);
      if (real === undefined || path === skipped || above.includes(real)) return;
      const isLink = real !== join(above.at(-1) ?? "", basename(path));
      if (isLink && !liesIn(realFolders, real)) {
        leaveOut(path, "it is a link that leads out of the sources folder and build/, or to a dotfile");
        return;
      }
      try {
        const stats = statSync(real);
        accessSync(real, constants.R_OK);
        if (stats.isDirectory() && !isFile(join(real, SITE_MARKER))) {
          for (const name of listFolder(real).filter((it) => !isHiddenName(it))) {
            visit(join(path, name), published ? `${published}/${name}` : name, [...above, real]);
          }
        } else if (stats.size > LIMITS.fileBytes) {
          leaveOut(path, `it has ${describeBytes(stats.size)}, and the limit is ${describeBytes(LIMITS.fileBytes)}`);
        } else if (stats.isFile()) files.set(published, path);
      } catch (thrown) {
        leaveOut(path, describeSystemError(thrown));
      }
    };
    for (const { dir, path } of this.folders) visit(dir, path, []);
    for (const [published, path] of this.dotExamples()) visit(path, published, [realPathOf(dirname(path)) ?? ""]);
    return files;
  }
}
