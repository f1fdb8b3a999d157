import { rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { BblocksError, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import type { GeneratedFile } from "../../emit/generator.js";
import { ANNOTATED, JSON_FULL, TESTS } from "../../emit/published-layout.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, member, objectFrom, stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { isLink, LinkedFolders } from "../../source/linked-folders.js";
import { isInside } from "../../source/paths.js";
import { describeSystemError, isFile, listFolder } from "../../source/read-file.js";

/** Lists what `postprocess` wrote, so that a later run removes those files and no others. */
export const LIST = "build/.postprocess.json";
const VERSION = 1;
const FOLDERS = [ANNOTATED, TESTS, JSON_FULL];

/** By the path of their block; "" for the rest. A list that cannot be read removes nothing. */
function listedFiles({ root, store }: Register): Map<string, string[]> {
  try {
    const list = isFile(join(root, LIST)) ? store.read(join(root, LIST)).value : undefined;
    const files = member(list, "version") === VERSION ? member(list, "files") : undefined;
    return new Map(isObject(files) ? entriesOf(files).map(([block, paths]) => [block, stringsOf(paths)]) : []);
  } catch (thrown) {
    diagnosticsOf(thrown);
    return new Map();
  }
}

export interface LeftoverPlan {
  /** The files that an earlier run wrote and this one does not. A skipped block keeps its files. */
  leftovers: string[];
  list: GeneratedFile;
  /** The list with the leftovers still in it. It stands while a run writes, so that a kill leaves no file unlisted. */
  interimList: GeneratedFile;
}

export function planLeftovers(register: Register, files: GeneratedFile[], skipped: Block[]): LeftoverPlan {
  const { root, store } = register;
  const isOurs = (path: string): boolean => FOLDERS.some((folder) => isInside(join(root, folder), path));
  const earlier = listedFiles(register);
  const keepers = skipped.length > 0 ? ["", ...skipped.map(({ path }) => path)] : [];
  const now = new Map(keepers.map((block) => [block, new Set(earlier.get(block))]));
  for (const { path, block } of files.filter((file) => isOurs(file.path))) {
    const key = block?.path ?? "";
    now.set(key, (now.get(key) ?? new Set<string>()).add(store.nameOf(path)));
  }
  const wanted = new Set([...now.values()].flatMap((paths) => [...paths].map((path) => path.toLowerCase())));
  const linked = new LinkedFolders(root);
  const leftovers = [...new Set([...earlier.values()].flat())].filter((name) => {
    const path = join(root, name);
    return !wanted.has(name.toLowerCase()) && isOurs(path) && isFile(path) && !linked.isForeign(path);
  });
  const listOf = (byBlock: Map<string, Set<string>>): GeneratedFile => {
    const sorted = [...byBlock.keys()].sort().map((block) => [block, [...(byBlock.get(block) ?? [])].sort()] as const);
    const listed = objectFrom(sorted.filter(([, paths]) => paths.length > 0));
    return { path: join(root, LIST), content: () => stringifyJson({ version: VERSION, files: listed }) };
  };
  const interim = new Map(now).set("", new Set([...(now.get("") ?? []), ...leftovers]));
  return { leftovers, list: listOf(now), interimList: listOf(interim) };
}

/** With the folders that they leave empty. */
export function removeLeftovers({ root }: Register, names: string[]): void {
  for (const name of names) {
    try {
      rmSync(join(root, name));
      for (
        let folder = dirname(name);
        folder !== "build" && !isLink(join(root, folder)) && listFolder(join(root, folder)).length === 0;
        folder = dirname(folder)
      )
        rmdirSync(join(root, folder));
    } catch (thrown) {
      throw new BblocksError(
        error("write-failed", `cannot be removed: ${describeSystemError(thrown)}`, { file: name }),
      );
    }
  }
}
