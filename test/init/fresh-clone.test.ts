import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { initRegister, postprocess } from "../../src/index.js";
import { readText, writeTree } from "../support/folders.js";

function repository(files = {}) {
  const root = writeTree(files);
  execFileSync("git", ["init", "-q"], { cwd: root });
  return root;
}
const missingInClone = ({ diagnostics }) => diagnostics.filter(({ code }) => code === "not-in-clone");

it.skipIf(process.platform === "win32").each([
  ["is not installed", "echo 'npm error'; exit 1", 1],
  ["crashes", 'case "$*" in *diff*) exit 1;; esac', 1],
  ["cannot read a source", 'case "$*" in *diff*) echo "## Changes"; exit 2;; esac', 1],
  ["reports a break", 'case "$*" in *diff*) echo "## Changes"; exit 1;; esac', 0],
  ["reports no break", 'case "$*" in *diff*) echo "## Changes";; esac', 0],
])("the workflow's diff step, when the tool %s", async (_, script, status) => {
  const [root, bin] = [repository(), writeTree({ npx: `#!/bin/sh\n${script}\n`, "summary.md": "" })];
  await initRegister({ root, offline: true });
  chmodSync(join(bin, "npx"), 0o755);
  const { run } = load(readText(root, ".github/workflows/bblocks.yml")).jobs.changes.steps.at(-1);
  const env = { PATH: `${bin}:${process.env.PATH}`, GITHUB_STEP_SUMMARY: join(bin, "summary.md") };
  expect(spawnSync("bash", ["-ec", run], { env }).status).toBe(status);
  expect(readText(bin, "summary.md")).toBe(status === 0 ? "## Changes\n" : "");
});

describe("what a fresh clone would lack is named", () => {
  it.each([
    ["file:../kit/bblocks-kit.tgz", "outside the repository"],
    ["../kit", "outside the repository"],
    ["link:/opt/kit", "outside the repository"],
    ["git+file:///opt/kit", "outside the repository"],
    ["file:ignored/bblocks-kit.tgz", "git ignores"],
    ["file:tools/bblocks-kit.tgz", undefined],
    ["https://example.org/bblocks-kit.tgz", undefined],
    ["~0.2.0", undefined],
  ])("the tool from %s", async (source, cause) => {
    const root = repository({
      "package.json": { devDependencies: { "bblocks-kit": source } },
      ".gitignore": "ignored/",
    });
    const messages = missingInClone(await initRegister({ root, offline: true })).map(({ message }) => message);
    expect(messages).toEqual(cause ? [expect.stringContaining(cause)] : []);
  });

  it("the files of `build`", async () => {
    const result = await initRegister({ root: repository({ ".gitignore": "build/" }), offline: true });
    expect(missingInClone(result)).toMatchObject([{ severity: "warning", file: "build/register.json" }]);
  });

  it("the files of `postprocess`", async () => {
    const options = { root: repository(), offline: true, baseUrl: "https://example.org/" };
    await initRegister(options);
    expect(missingInClone(await postprocess(options))).toMatchObject([
      { file: expect.stringMatching(/^build\/tests/) },
    ]);
    writeTree({ ".gitignore": "node_modules/" }, options.root);
    expect(missingInClone(await postprocess(options))).toEqual([]);
  });
});
