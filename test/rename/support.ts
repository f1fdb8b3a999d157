import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect } from "vitest";
import { rename } from "../../src/index.js";
import { snapshot, temporaryFolder } from "../support/folders.js";

export const EX = "https://example.org/ns/";
export const SH = "@prefix sh: <http://www.w3.org/ns/shacl#> .\n";

/** The files that differ between two snapshots, with their new texts; null for one that has gone. */
export function changedIn(before, after) {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((it) => before[it] !== after[it]);
  return Object.fromEntries(
    names.map((it) => [it.replaceAll("\\", "/").replace(/^_sources\//, ""), after[it] ?? null]),
  );
}

/**
 * Renames, and gives the result with the changed files. On the way it holds every rename to its promises: a dry run
 * writes nothing, git makes of its patch what `write` makes, and renaming back restores each byte.
 */
export async function renamed(root, kind, from, to, options = {}) {
  const before = snapshot(root);
  const { patch } = await rename(kind, from, to, { root, ...options });
  expect(snapshot(root)).toEqual(before);
  const copy = temporaryFolder();
  cpSync(root, copy, { recursive: true });
  execFileSync("git", ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], { cwd: copy, input: patch });

  const result = await rename(kind, from, to, { root, ...options, write: true });
  const after = snapshot(root);
  expect(snapshot(copy)).toEqual(after);
  await rename(kind, to, from, { root, ...options, write: true });
  expect(changedIn(before, snapshot(root))).toEqual({});
  return { ...result, changed: changedIn(before, after), left: linesOf(result.diagnostics, "info") };
}

export const linesOf = (diagnostics, severity) =>
  diagnostics
    .filter((it) => it.severity === severity)
    .map(({ file, line, message }) => `${file?.replace("_sources/", "")}:${line} ${message}`);

/** The errors of a rename that has to be refused, and to leave every file as it is. */
export async function refusal(root, kind, from, to, options = {}) {
  const before = snapshot(root);
  const thrown = await rename(kind, from, to, { root, ...options, write: true }).then(
    () => undefined,
    (it) => it,
  );
  expect(snapshot(root)).toEqual(before);
  if (!thrown?.diagnostics) throw thrown ?? new Error("it was not refused");
  return thrown.diagnostics.filter(({ severity }) => severity === "error");
}

/** Files in which `«old|new»` marks each change. Gives them as they are before, and those that change as they are after. */
export function marked(files) {
  const side = (text, index) => text.replace(/«(.*?)\|(.*?)»/gs, (...parts) => parts[index]);
  const entries = Object.entries(files);
  return {
    before: Object.fromEntries(entries.map(([name, text]) => [name, side(text, 1)])),
    after: Object.fromEntries(
      entries.filter(([, text]) => text.includes("«")).map(([name, text]) => [name, side(text, 2)]),
    ),
  };
}
