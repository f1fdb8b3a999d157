import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The top of the git working tree that a folder lies in, or will. */
export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

/** Those of these absolute paths that git ignores. None where there is no repository, or no git. */
export function ignoredByGit(root: string, paths: string[]): Set<string> {
  const options = { cwd: root, input: paths.join("\0"), encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const listed = repositoryOf(root) && spawnSync("git", ["check-ignore", "-z", "--stdin"], options).stdout;
  return new Set(
    (listed || "")
      .split("\0")
      .filter(Boolean)
      .map((path) => resolve(root, path)),
  );
}
