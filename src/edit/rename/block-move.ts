import { lstatSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { BblocksError, error, usageError } from "../../diagnostics/diagnostic.js";
import { type Block, caseVariantOf, generatedPathsOf } from "../../register/block.js";
import { identifiersOf } from "../../register/read-block.js";
import type { Register } from "../../register/register.js";
import { isInside, isReallyInside, relativePath } from "../../source/paths.js";
import { isFile, isFolder, listFolder } from "../../source/read-file.js";
import { entriesIn } from "./register-files.js";

/** Files that have these names in every block, also in one that is called "schema" or "context". */
const USUAL_FILE =
  /^(_?bblock|schema|context|rules|shapes|description|examples?|tests|transforms|semantic-uplift|ontology|openapi|data|uischema|README|resolvedSchema)\.\w+$/;
const BAD_SEGMENT = /^\.|[. ]$|[<>:"|?*#%\\'`()[\]{},\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|^node_modules$/iu;

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The new name of a file that is named after its block, such as `personSchema.json` or `examplePersonMinimal.json`. */
function namedAfter(file: string, from: string, to: string): string | undefined {
  const stems = ["example-", "example_", ""].map((lead) => [lead + from, lead + to]);
  const example = [`example${capitalised(from)}`, `example${capitalised(to)}`];
  const [old = "", now] =
    [example, [`example${from}`, `example${to}`], ...stems].find(
      ([stem = ""]) => file.startsWith(stem) && /^[\p{Lu}\p{N}._-]/u.test(file.slice(stem.length)),
    ) ?? [];
  const renamed = now === undefined ? undefined : now + file.slice(old.length);
  return USUAL_FILE.test(file) || USUAL_FILE.test(renamed ?? "") ? undefined : renamed;
}

/** All that lies in a folder: files, links, and folders that are empty. */
export function contentsOf(folder: string, register: Register): string[] {
  const entries = entriesIn(folder, register.store.nameOf(folder));
  if (entries.length === 0) return [folder];
  return entries.flatMap((it) =>
    it.isDirectory() ? contentsOf(join(folder, it.name), register) : join(folder, it.name),
  );
}

/** A folder under the sources goes to another path, with the blocks in it. */
export class BlockMove {
  /** The new path of each file. */
  readonly files = new Map<string, string>();
  /** The same for generated files that are not there, but may be referred to. */
  private readonly unbuilt = new Map<string, string>();
  /** The blocks that move, with what they are afterwards. */
  readonly blocks = new Map<Block, Pick<Block, "path" | "name" | "dir" | "identifier" | "longIdentifier">>();

  private constructor(
    register: Register,
    readonly from: string,
    readonly to: string,
  ) {
    const { sourcesDir, settings } = register;
    const own = register.blocks.find(({ dir }) => dir === from);
    const [oldName, newName] = [basename(from), basename(to)];
    for (const path of contentsOf(from, register)) this.files.set(path, join(to, relativePath(from, path)));
    for (const path of this.files.keys()) {
      const name =
        own && register.blockAt(path) === own && isFile(path)
          ? namedAfter(basename(path), oldName, newName)
          : undefined;
      if (name) this.files.set(path, join(dirname(this.pathOf(path)), name));
    }
    // A generated file may differ from its usual name in letter case.
    const generated = own && oldName !== newName ? generatedPathsOf(own) : undefined;
    for (const [path = "", ending] of [
      [generated?.json, "Schema.json"],
      [generated?.structured, "StructuredSchema.json"],
    ])
      if (path) (this.files.has(path) ? this.files : this.unbuilt).set(path, join(to, newName + ending));
    for (const block of register.blocks.filter(({ dir }) => isInside(from, dir))) {
      const dir = this.pathOf(block.dir);
      const path = relativePath(sourcesDir, dir);
      this.blocks.set(block, {
        path,
        name: basename(dir),
        dir,
        ...identifiersOf(path, settings.identifierPrefix, dir),
      });
    }
  }

  /**
   * @param from a block's name, or the path of a block or a folder
   * @param to a path under the sources. A bare name keeps a block that was given by its name in its folder.
   */
  static read(register: Register, from: string, to: string): BlockMove {
    const { root, sourcesDir, store } = register;
    const sourcesName = `${relativePath(root, sourcesDir)}/`;
    const [oldPath, newPath] = [from, to].map((given) => {
      const path = (isAbsolute(given) ? relativePath(sourcesDir, given) : given)
        .replaceAll("\\", "/")
        .replace(/^\.\/|\/+$/g, "");
      return path.startsWith(sourcesName) && !isFolder(join(sourcesDir, sourcesName))
        ? path.slice(sourcesName.length)
        : path;
    }) as [string, string];
    const asPath = resolve(sourcesDir, oldPath);
    const isPath = register.folders.includes(asPath);
    const oldDir = isPath ? asPath : register.find(from).dir;
    const bad = newPath.split("/").find((segment) => segment === "" || BAD_SEGMENT.test(segment));
    if (bad !== undefined)
      throw usageError(`"${to}" is no path under ${sourcesName}: a folder cannot be called "${bad}"`);
    const isName = !isPath && !oldPath.includes("/") && !to.includes("/");
    const newDir = join(isName ? dirname(oldDir) : sourcesDir, newPath);
    if (oldDir === sourcesDir) throw usageError("the sources folder itself cannot be renamed");
    if (oldDir === newDir) throw usageError(`${store.nameOf(oldDir)} has that path already`);
    if (!isReallyInside(root, oldDir) || lstatSync(oldDir).isSymbolicLink())
      throw new BblocksError(
        error("edit-refused", "is a link, or lies outside the register", { file: store.nameOf(oldDir) }),
      );
    const move = new BlockMove(register, oldDir, newDir);
    move.requireFree(register);
    return move;
  }

  private requireFree({ store, blocks, sourcesDir }: Register): void {
    const { from, to } = this;
    const taken = (message: string, path: string): BblocksError =>
      new BblocksError(error("name-taken", message, { file: store.nameOf(path) }));
    // A folder that holds nothing but the one that moves makes way for it.
    let holder = from;
    while (holder !== to && listFolder(dirname(holder)).length === 1) holder = dirname(holder);
    if (holder !== to && listFolder(dirname(to)).includes(basename(to)) && (isFile(to) || listFolder(to).length > 0))
      throw taken("this path is taken", to);
    for (let path = to; path !== sourcesDir; path = dirname(path)) {
      const variant = caseVariantOf(basename(path), listFolder(dirname(path)));
      if (variant && join(dirname(path), variant) !== from)
        throw taken("this path differs from the new one only in letter case", join(dirname(path), variant));
      if (isFile(path) || (isFolder(path) && lstatSync(path).isSymbolicLink()))
        throw taken("this is a file or a link, not a folder", path);
    }
    const targets = new Map<string, string>();
    for (const [path, target] of this.files) {
      const other = targets.get(target);
      if (other) throw taken(`this file and ${basename(other)} would both be called ${basename(target)}`, path);
      targets.set(target, path);
    }
    const identifiers = new Set([...this.blocks.values()].map(({ identifier }) => identifier));
    const rival = blocks.find((block) => !this.blocks.has(block) && identifiers.has(block.identifier));
    if (rival) throw taken(`this block has the identifier ${rival.identifier} already`, rival.dir);
  }

  /** Where a file or a folder lies afterwards, whether it exists or not. */
  pathOf(path: string): string {
    return (
      this.files.get(path) ??
      this.unbuilt.get(path) ??
      (isInside(this.from, path) ? join(this.to, relativePath(this.from, path)) : path)
    );
  }
}
