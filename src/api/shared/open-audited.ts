import { dirname, resolve } from "node:path";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Block } from "../../register/block.js";
import { configPathOf, DEFAULT_SOURCES, findRoot } from "../../register/locate.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { isInside, relativePath } from "../../source/paths.js";
import { isFolder } from "../../source/read-file.js";

/** The root and the sources folder that a folder stands for, and the part of the sources that it is. */
function locate(dir: string, options: RegisterOptions): { root: string; sources?: string; part?: string } {
  const folder = [resolve(dir), resolve(options.root ?? "", dir)].find(isFolder);
  if (folder === undefined) throw new BblocksError(error("no-register", `"${dir}" is not a folder`));
  const { sources } = options;
  if (configPathOf(folder) || isFolder(resolve(folder, sources ?? DEFAULT_SOURCES))) return { root: folder, sources };
  const given = options.root === undefined ? undefined : resolve(options.root);
  const root = given !== undefined && isInside(given, folder) ? given : (findRoot(folder, sources) ?? dirname(folder));
  const isPart = isInside(resolve(root, sources ?? DEFAULT_SOURCES), folder);
  return isPart ? { root, sources, part: folder } : { root, sources: relativePath(root, folder) };
}

/** The register that `audit [DIR]` means, and the blocks to audit. */
export function openAudited(options: RegisterOptions & { dir?: string; filter?: string }): {
  register: Register;
  blocks: Block[];
} {
  const { part, ...located } = options.dir === undefined ? { part: undefined } : locate(options.dir, options);
  const register = openRegister({ ...options, ...located });
  const blocks = (options.filter ? register.select(options.filter) : register.blocks).filter(
    ({ dir }) => part === undefined || isInside(part, dir),
  );
  if (blocks.length > 0) return { register, blocks };
  const message = "there is no block to audit: no folder here has a bblock.json or a schema.yaml";
  throw new BblocksError(error("unknown-block", message, { file: register.store.nameOf(part ?? register.sourcesDir) }));
}
