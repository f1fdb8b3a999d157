import { isAbsolute, join, resolve } from "node:path";
import { BblocksError, error, usageError } from "../../diagnostics/diagnostic.js";
import type { Register } from "../../register/register.js";
import { isInside, relativePath } from "../../source/paths.js";
import { isFile, listFolder } from "../../source/read-file.js";

const NAME_RULES: [RegExp, string][] = [
  [/[<>:"|?*\p{Cc}]|[. ]$|^ /u, "is not a name that every system allows for a folder"],
  [/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i, "is a name that Windows reserves"],
  [/^\.|^node_modules$/, "is a name under which no blocks are looked for"],
];

/** The path under the sources folder that `PATH` means. It may start with that folder's own name. */
export function blockPathOf({ root, sourcesDir }: Register, given: string): string {
  const slashed = given.replaceAll("\\", "/");
  const fromRoot = resolve(root, slashed);
  const path = relativePath(sourcesDir, isInside(sourcesDir, fromRoot) ? fromRoot : resolve(sourcesDir, slashed));
  const refuse = (message: string): never => {
    throw usageError(message, "give a path such as types/person");
  };
  if (path === "" || isAbsolute(path) || !isInside(sourcesDir, join(sourcesDir, path))) {
    refuse(`"${given}" is no folder inside the sources folder`);
  }
  for (const name of path.split("/")) {
    const broken = NAME_RULES.find(([pattern]) => pattern.test(name));
    if (broken) refuse(`"${name}" ${broken[1]}`);
  }
  return path;
}

/** Throws unless a block can be made there without touching, or being mistaken for, anything else. */
export function requireFree({ blocks, sourcesDir, settings, store }: Register, path: string): void {
  const dir = join(sourcesDir, path);
  const identifier = (settings.identifierPrefix + path.replaceAll("/", ".")).toLowerCase();
  const rival = blocks.find((block) => block.identifier.toLowerCase() === identifier);
  if (!rival && !isFile(dir) && listFolder(dir).length === 0) return;
  const message = !rival
    ? "this is a file, or a folder that is not empty"
    : rival.path === path
      ? "this block exists already"
      : `the block ${rival.path} has the same identifier, letter case aside`;
  throw new BblocksError(error("already-exists", message, { file: store.nameOf(dir), hint: "choose another path" }));
}
