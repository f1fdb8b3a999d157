import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { build, initRegister } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, temporaryFolder, writeTree } from "../support/folders.js";

const git = (cwd, ...args) => execFileSync("git", args, { cwd, stdio: "ignore" });
const SOURCES = {
  "a/schema.yaml": "type: string\n",
  "a/aSchema.json": '{\n    "type": "string"\n}\n',
  "a/resolvedSchema.json": {},
};

describe("init sets the indent and the outputs from what a register commits", () => {
  it.each([
    ["no kit", "# A comment\nname: A", {}],
    ["a kit", "kit:\n  timeout: 5 # seconds\n", { timeout: 5 }],
    ["an omit of its own", "kit: {omit: []}\n", { omit: [] }],
  ])("in a config with %s", async (_, config, kit) => {
    const root = makeRegister(SOURCES, config);
    const before = readText(root, "bblocks-config.yaml");
    expect((await initRegister({ root })).updated).toEqual(["bblocks-config.yaml"]);
    const after = readText(root, "bblocks-config.yaml");
    expect(load(after)).toEqual({
      ...load(before),
      kit: { indent: { "schema-json": 4 }, omit: ["structured"], ...kit },
    });
    expect(after.match(/# (A comment|seconds)/g)).toEqual(before.match(/#.*/g));
    expect((await build({ root })).unchanged).toEqual(["_sources/a/aSchema.json"]);
    expect((await initRegister({ root })).updated).toEqual([]);
  });

  it("and counts no file that git ignores", async () => {
    const root = writeTree({ ".gitignore": "resolvedSchema.json\n" }, makeRegister(SOURCES));
    git(root, "init");
    await initRegister({ root });
    expect(load(readText(root, "bblocks-config.yaml")).kit.omit).toEqual(["resolved", "structured"]);
  });
});

describe("init's workflow", () => {
  it("lies at the top of the repository, and runs in the register's folder", async () => {
    const top = temporaryFolder();
    git(top, "init");
    for (const dir of ["docs/my blocks", "more"]) await initRegister({ root: top, dir });
    expect(existsSync(join(top, "more/.github"))).toBe(false);
    const { defaults, jobs } = load(readText(top, ".github/workflows/bblocks-docs-my-blocks.yml"));
    expect(defaults.run["working-directory"]).toBe("docs/my blocks");
    expect(jobs.publish.steps.at(-2).with.path).toBe("docs/my blocks/build/site");
    expect(Object.keys(load(readText(top, ".github/workflows/bblocks-more.yml")).jobs)).toEqual(["check", "changes"]);
    expect((await initRegister({ root: top, dir: "more" })).created).toEqual([]);
  });

  it("passes on the examples that fail today, and fails on a new one", async () => {
    const root = makeRegister({ "a/schema.yaml": "type: string\n", "a/example1.json": "1" });
    await initRegister({ root });
    const { steps } = load(readText(root, ".github/workflows/bblocks.yml")).jobs.check;
    const args = steps
      .find(({ run }) => run?.includes(" examples"))
      .run.split("bblocks ")[1]
      .split(" ");
    expect((await runCli(args, { cwd: root })).code).toBe(0);
    writeTree({ "_sources/a/example2.json": "2" }, root);
    expect((await runCli(args, { cwd: root })).code).toBe(1);
  });
});
