import { existsSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { installedFrom } from "../../src/emit/scaffold/package-json.js";
import { build, initRegister } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, readJson, readText, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { expectAllChecksToPass } from "../support/passes.js";

const GIT_URL = "git+https://git.example.org/bblocks-kit.git#v1";
const SCRIPTS = {
  build: "bblocks build",
  check: "bblocks build --check",
  test: "bblocks examples",
  audit: "bblocks audit",
};
const workflowOf = (root) => Object(load(readText(root, ".github/workflows/bblocks.yml")));

const EDITOR_FILES = [
  "bblocks/bblock",
  "bblocks/examples",
  "bblocks/config",
  "bblocks/source",
  "settings",
  "tasks",
].map((name) => `.vscode/${name}.json`);

describe("init in a new folder", () => {
  it("makes a register that passes every check as it is", async () => {
    const cwd = temporaryFolder();
    const { code, stdout, stderr } = await runCli(["init", "a/Mes données #1", "--from", GIT_URL], { cwd });
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    const root = join(cwd, "a/Mes données #1");
    expect(stdout.match(/(?<=^created ).*/gm).sort()).toEqual(Object.keys(snapshot(root)));
    expect(readJson(root, "package.json")).toEqual({
      name: "mes-donnees-1",
      private: true,
      scripts: SCRIPTS,
      devDependencies: { "bblocks-kit": GIT_URL },
    });
    expect(readJson(root, "build/register.json").bblocks[0].itemIdentifier).toBe("mes-donnees-1.types.thing");
    await expectAllChecksToPass(root);
  });

  it("writes a workflow whose commands work, and which publishes what they make", async () => {
    const { root } = await initRegister({ dir: temporaryFolder(), sources: "blocks" });
    const { check, publish } = workflowOf(root).jobs;
    const commands = [...check.steps, ...publish.steps].flatMap(
      ({ run }) => run?.split("npx --no -- bblocks ")[1] ?? [],
    );
    expect(commands).toHaveLength(4);
    for (const command of commands) {
      const args = command.replace('"$BASE_URL"', "https://example.org/pages").split(" ");
      expect(await runCli(args, { cwd: root }), command).toMatchObject({ code: 0 });
    }
    const upload = publish.steps.find(({ uses }) => uses?.includes("upload-pages-artifact"));
    expect(existsSync(join(root, upload.with.path, "index.html"))).toBe(true);
    expect(publish.needs).toBe("check");
    expect(readJson(root, "package.json").scripts.test).toBe("bblocks --sources blocks examples");
  });

  it("has nothing to add the second time, even from among the blocks", async () => {
    const { root } = await initRegister({ dir: temporaryFolder() });
    const before = snapshot(root);
    expect((await runCli(["init"], { cwd: join(root, "_sources/types") })).stdout).toContain("Nothing to add");
    expect(snapshot(root)).toEqual(before);
  });

  it.each([
    [{ "package.json": '{"scripts": {},}' }, "syntax"],
    [{ "package.json": '{"scripts": []}' }, "edit-refused"],
    [{ "bblocks-config.yaml": "kit: {merge: sometimes}\n", "package.json": "{}" }, "invalid-setting"],
    [{ build: "a file" }, "write-failed"],
    [{ "bblocks-config.yaml": "", "items/a/bblock.json": {} }, "usage"],
  ])("leaves nothing behind when it fails on %j", async (files, code) => {
    const dir = writeTree(files);
    const before = snapshot(dir);
    await expect(initRegister({ dir })).rejects.toMatchObject({ diagnostics: [{ code }] });
    expect(snapshot(dir)).toEqual(before);
    expect(existsSync(join(dir, ".github"))).toBe(false);
  });
});

describe("the dependency", () => {
  it("is never a version, which a registry might answer with somebody else's package", async () => {
    const { root, hasDependency, diagnostics } = await initRegister({ dir: temporaryFolder() });
    expect(readJson(root, "package.json").devDependencies).toBeUndefined();
    expect({ hasDependency, diagnostics }).toMatchObject({
      hasDependency: false,
      diagnostics: [{ code: "kit-not-listed" }],
    });
    await expect(initRegister({ dir: root, from: "^0.1.0" })).rejects.toThrow("--from should be a git URL");
  });

  it("names a tarball by its path from the register", async () => {
    const cwd = writeTree({ "vendor/kit.tgz": "" });
    await runCli(["init", "register", "--from", "vendor/kit.tgz"], { cwd });
    expect(readJson(cwd, "register/package.json").devDependencies).toEqual({ "bblocks-kit": "file:../vendor/kit.tgz" });
  });

  it.each([
    [GIT_URL, true],
    ["git+ssh://git@git.example.org/bblocks-kit.git#0123abc", true],
    ["https://example.org/bblocks-kit-0.1.0.tgz", true],
    ["file:../../bblocks-kit-0.1.0.tgz", false],
    ["git+file:///home/sample/bblocks-kit", false],
    ["git+https://sample-token@git.example.org/bblocks-kit.git", false],
    ["https://example.org/bblocks-kit-0.1.0.tgz?signature=sample", false],
  ])("is taken from an install from %s: %s", (resolved, isTaken) => {
    const modules = writeTree({ ".package-lock.json": { packages: { "node_modules/bblocks-kit": { resolved } } } });
    expect(installedFrom(modules)).toBe(isTaken ? resolved : undefined);
  });
});

describe("init in an existing register", () => {
  it("adds the scripts and the workflow, and touches nothing else", async () => {
    const root = writeTree({ ".gitignore": "build/\n" }, copyOwnRegister());
    const before = snapshot(root);
    const { created, updated, diagnostics } = await initRegister({ root, from: GIT_URL });
    expect({ created, updated }).toEqual({
      created: [...EDITOR_FILES, "package.json", ".github/workflows/bblocks.yml"],
      updated: [],
    });
    expect(snapshot(root)).toMatchObject(before);
    expect(diagnostics).toMatchObject([{ file: ".gitignore", message: "add node_modules to it" }]);
  });

  it("adds a config that changes no identifier", async () => {
    const root = writeTree({ "_sources/a/schema.yaml": "type: object\n" });
    await build({ root });
    expect((await initRegister({ root })).created).toContain("bblocks-config.yaml");
    expect((await build({ root, check: true })).stale).toEqual([]);
  });

  it("keeps package.json's layout, mark, line ends, scripts and dependency", async () => {
    const textOf = (...more) =>
      `\ufeff{\r\n\t"dependencies": {"bblocks-kit":"file:kit.tgz"},\r\n\t"scripts": {\r\n\t\t${['"test": "make test"', ...more].join(",\r\n\t\t")}\r\n\t}\r\n}`;
    const root = writeTree({ "package.json": textOf() }, copyOwnRegister());
    const { updated, diagnostics } = await initRegister({ root, from: GIT_URL });
    expect(readText(root, "package.json")).toBe(
      textOf('"build": "bblocks build"', '"check": "bblocks build --check"', '"audit": "bblocks audit"'),
    );
    expect(updated).toEqual(["package.json"]);
    expect(diagnostics).toMatchObject([{ code: "left-as-is", message: expect.stringContaining('"test"') }]);
  });

  it.each([
    [{}, 2],
    [{ name: "a" }, 4],
    [{ scripts: {}, devDependencies: { other: "1" } }, "\t"],
  ])("adds whole sections to %j in its own indentation", async (manifest, indent) => {
    const root = writeTree({ "package.json": `${JSON.stringify(manifest, null, indent)}\n` });
    await initRegister({ root, from: GIT_URL });
    const devDependencies = { ...manifest.devDependencies, "bblocks-kit": GIT_URL };
    expect(readText(root, "package.json")).toBe(
      `${JSON.stringify({ ...manifest, scripts: SCRIPTS, devDependencies }, null, indent)}\n`,
    );
  });

  it("does not publish over another workflow's site, or repeat a workflow under another name", async () => {
    const withWorkflow = (text) => writeTree({ ".github/workflows/ci.yml": text }, copyOwnRegister());
    const { root, diagnostics } = await initRegister({ root: withWorkflow("uses: actions/deploy-pages@v4\n") });
    expect(Object.keys(workflowOf(root).jobs)).toEqual(["check", "changes"]);
    expect(diagnostics[0]).toMatchObject({ code: "left-as-is", file: ".github/workflows/ci.yml" });
    const { created } = await initRegister({ root: withWorkflow("run: npx bblocks build --check\n") });
    expect(created).toEqual([...EDITOR_FILES, "package.json", ".gitignore"]);
  });
});
