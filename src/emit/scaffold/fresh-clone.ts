/** What works in this checkout, and would fail in a fresh clone such as a workflow's. */
import { resolve } from "node:path";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { isInside, relativePath } from "../../source/paths.js";
import { ignoredByGit, repositoryOf } from "./repository.js";

/** @param dependency where package.json takes bblocks-kit from */
export function checkInstallable(root: string, dependency: string | undefined): Diagnostic[] {
  const local = /^(?:(?:file|link|git\+file):(?:\/\/)?|(?=[./~]|[a-z]:[\\/]|[^:]*\.(?:tgz|tar\.gz)$))(.+)$/i;
  const written = local.exec(dependency ?? "")?.[1];
  if (written === undefined || /^~\s*\d/.test(written)) return [];
  const path = resolve(root, written);
  const isOutside = written.startsWith("~") || !isInside(repositoryOf(root) ?? root, path);
  if (!isOutside && ignoredByGit(root, [path]).size === 0) return [];
  const message = `the workflow cannot install bblocks-kit from ${written}, which ${isOutside ? "lies outside the repository" : "git ignores"}`;
  const hint = "run `npm install --save-dev` with its git URL, or with a .tgz that you commit to this repository";
  return [warning("not-in-clone", message, { file: "package.json", hint })];
}

/** @param command the one that writes these files, and has `--check` */
export function checkCommittable(root: string, paths: string[], command: string): Diagnostic[] {
  const [first, ...others] = ignoredByGit(root, paths);
  if (first === undefined) return [];
  const files = others.length === 0 ? "this file" : `this and ${others.length} more generated files`;
  const message = `git ignores ${files}, so \`${command} --check\` fails in a fresh clone`;
  const hint = "take the rule out of .gitignore if you commit what is generated; `git check-ignore -v FILE` shows it";
  return [warning("not-in-clone", message, { file: relativePath(root, first), hint })];
}
