import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { build, postprocess } from "../../src/index.js";
import { faultsOf } from "../network/support.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, snapshot, temporaryFolder, writeTree } from "../support/folders.js";

const SOURCES = { "a/bblock.json": { name: "A" }, "a/schema.yaml": { type: "object" }, "a/exampleA.json": {} };
const OPTIONS = { offline: true, baseUrl: "https://example.org/" };

function link(root, path, target) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  symlinkSync(target, join(root, path));
}

describe.skipIf(process.platform === "win32")("a symbolic link", () => {
  it.each([
    ["build", "_sources/a/resolvedSchema.json"],
    ["resolve --all", "_sources/a/resolvedSchema.json"],
    ["register", "build/register.json"],
    ["examples", "build/tests/report.json"],
    ["examples --update-baseline", "examples-baseline.json"],
    ["types a", "build/types/a/index.d.ts"],
    ["openapi --all", "build/openapi/openapi.json"],
    ["postprocess --base-url https://example.org/", "build/annotated/a/schema.yaml"],
  ])("at a place where `%s` writes is refused", async (command, place) => {
    const [root, outside] = [makeRegister(SOURCES), writeTree({ theirs: '{"baseline": 1, "faults": []}' })];
    const before = snapshot(outside);
    link(root, place, join(outside, "theirs"));
    const { code, stderr } = await runCli(["--offline", ...command.split(" ")], { cwd: root });
    expect(stderr).toContain(`${place} error output-clash: is not written: a symbolic link stands in its place`);
    expect([code, snapshot(outside)]).toEqual([2, before]);
  });

  it("stops a build before its first file", async () => {
    const root = makeRegister(SOURCES);
    link(root, "build/register.json", "../_sources/a/bblock.json");
    expect(await faultsOf(build({ root }))).toMatchObject([{ code: "output-clash", file: "build/register.json" }]);
    expect(existsSync(join(root, "_sources/a/resolvedSchema.json"))).toBe(false);
  });

  it.each(["resolve a", "openapi a", "audit"])("is followed by `%s -o`", async (command) => {
    const [root, outside] = [makeRegister(SOURCES), writeTree({ "out.json": "old" })];
    link(root, "out.json", join(outside, "out.json"));
    await runCli(["--offline", ...command.split(" "), "-o", "out.json"], { cwd: root });
    expect(readText(outside, "out.json")).toMatch(/^\{/);
  });

  it("from an output folder to the sources replaces none of them", async () => {
    const root = makeRegister(SOURCES);
    const before = snapshot(join(root, "_sources"));
    link(root, "build/annotated", "../_sources");
    const faults = await faultsOf(postprocess({ root, ...OPTIONS }));
    expect(faults).toMatchObject([{ code: "output-clash", file: "build/annotated/a/schema.yaml" }]);
    expect(snapshot(join(root, "_sources"))).toEqual(before);
  });

  it("in place of build/ serves for what we wrote there, and for nothing else", async () => {
    const [root, outside] = [makeRegister({ ...SOURCES, "b/schema.yaml": { type: "string" } }), temporaryFolder()];
    link(root, "build", outside);
    await postprocess({ root, ...OPTIONS });
    const list = readJson(outside, ".postprocess.json");
    list.files.b.push("build/tests/theirs.txt");
    writeTree({ ".postprocess.json": list, "tests/theirs.txt": "theirs" }, outside);
    rmSync(join(root, "_sources/b"), { recursive: true });
    const { removed, written } = await postprocess({ root, ...OPTIONS });
    expect(written).toContain("build/register.json");
    expect(removed).toContain("build/annotated/b/schema.yaml");
    expect(readText(outside, "tests/theirs.txt")).toBe("theirs");
  });
});
