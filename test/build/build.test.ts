import { cpSync, existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { copySharedRegister, describeShared, URL_MAP } from "../support/shared.js";

const SOURCES = {
  "types/name/schema.yaml": "type: string\n$defs:\n  Short: {maxLength: 3}\n",
  "types/person/schema.yaml": "properties:\n  name: {$ref: ../name/schema.yaml}\n  next: {$ref: '#'}\n",
  "profiles/staff/schema.yaml": "allOf:\n  - $ref: ../../types/person/schema.yaml\n  - required: [name]\n",
};

describe("bblocks build", () => {
  it("writes three schemas a block, and nothing the second time", async () => {
    const root = makeRegister(SOURCES);
    const first = await runCli(["build"], { cwd: join(root, "_sources/types") });
    expect(first).toMatchObject({
      code: 0,
      stderr: "",
      stdout: expect.stringMatching(/^3 blocks: \d+ files written, 0 unchanged\n$/),
    });
    const files = ["personSchema.json", "resolvedSchema.json", "personStructuredSchema.json"];
    const times = () => files.map((name) => statSync(join(root, "_sources/types/person", name)).mtimeMs);
    const before = times();
    expect((await runCli(["build", "-C", root])).stdout).toContain(" 0 files written");
    expect(times()).toEqual(before);
  });

  it("gives the same bytes in any folder", async () => {
    const [one, two] = [makeRegister(SOURCES), join(temporaryFolder(), "é #1 50%")];
    cpSync(one, two, { recursive: true });
    await Promise.all([build({ root: one }), build({ root: two })]);
    expect(snapshot(two)).toEqual(snapshot(one));
  });

  it("--check names each stale and missing file, writes nothing, and exits 1", async () => {
    const root = makeRegister(SOURCES);
    await build({ root });
    expect((await runCli(["-C", root, "build", "--check"])).code).toBe(0);
    rmSync(join(root, "_sources/types/name/nameSchema.json"));
    writeTree({ "_sources/types/person/resolvedSchema.json": "{}" }, root);
    const before = snapshot(root);
    const { code, stderr } = await runCli(["-C", root, "build", "--check"]);
    expect(code).toBe(1);
    expect(stderr.match(/^\S+ error [\w-]+/gm)).toEqual([
      "_sources/types/name/nameSchema.json error missing-output",
      "_sources/types/person/resolvedSchema.json error stale-file",
    ]);
    expect(snapshot(root)).toEqual(before);
  });

  it("takes generated files that git turned to CRLF as fresh", async () => {
    const root = makeRegister(SOURCES);
    const { written } = await build({ root });
    for (const file of written) writeTree({ [file]: readText(root, file).replaceAll("\n", "\r\n") }, root);
    expect(await build({ root, check: true })).toMatchObject({ stale: [], missing: [] });
  });

  it("builds only what a filter keeps, whatever is broken elsewhere", async () => {
    const root = makeRegister({ ...SOURCES, "broken/schema.yaml": "a: [" });
    expect((await build({ root, filter: "PERSON" })).blocks).toEqual(["types/person"]);
    expect(existsSync(join(root, "_sources/types/name/resolvedSchema.json"))).toBe(false);
  });

  it("refuses a block whose generated files would share a name", async () => {
    await expect(build({ root: makeRegister({ "resolved/schema.yaml": "type: string" }) })).rejects.toMatchObject({
      diagnostics: [{ code: "output-clash", file: "_sources/resolved/resolvedSchema.json" }],
    });
  });

  it("follows the settings, and names the line of a bad one", async () => {
    const root = makeRegister(SOURCES, "kit:\n  flatten-allof: true\n  max-inline-sise: 1 MB\n");
    expect((await build({ root })).diagnostics).toMatchObject([
      { code: "unknown-setting", line: 5, hint: 'did you mean "max-inline-size"?' },
    ]);
    expect(readJson(root, "_sources/profiles/staff/resolvedSchema.json").required).toEqual(["name"]);
    await expect(build({ root: makeRegister(SOURCES, "kit:\n  max-inline-size: large\n") })).rejects.toMatchObject({
      diagnostics: [{ code: "invalid-setting", file: "bblocks-config.yaml", line: 4, column: 20 }],
    });
  });
});

describe("bblocks schema-json", () => {
  it("rewrites references to blocks, and nothing else", async () => {
    const refs = {
      "../types/name/schema.yaml#/$defs/Short": "../types/name/nameSchema.json#/$defs/Short",
      "..\\types\\name\\schema.yaml": "../types/name/nameSchema.json",
      "bblocks://test.types.name": "../types/name/nameSchema.json",
      "../types/name/nameSchema.json": "../types/name/nameSchema.json",
      "part.json": "part.json",
      "#/$defs/own": "#/$defs/own",
    };
    const rest = { const: { $ref: "../types/name/schema.yaml" }, $defs: { own: true } };
    const schemaOf = (list) => ({ anyOf: list.map(($ref) => ({ $ref })), ...rest });
    const root = makeRegister({ ...SOURCES, "a/schema.yaml": schemaOf(Object.keys(refs)), "a/part.json": {} });
    expect((await runCli(["schema-json", "a"], { cwd: root })).stdout).toBe("1 file written, 0 unchanged\n");
    expect(readJson(root, "_sources/a/aSchema.json")).toEqual(schemaOf(Object.values(refs)));
  });
});

describe("NAME", () => {
  const root = () => makeRegister({ ...SOURCES, "other/name/schema.yaml": "type: number" });

  it.each(["person", "PERSON", "types/person", "_sources/types/person/", "test.types.person", "types\\person"])(
    "%s",
    async (name) => {
      expect(JSON.parse((await runCli(["resolve", name], { cwd: root() })).stdout).properties.name).toEqual({
        type: "string",
      });
    },
  );

  it.each([
    ["name", "could mean other/name, types/name"],
    ["persno", 'did you mean "person"?'],
  ])("%s is refused with its candidates", async (name, words) => {
    expect(await runCli(["resolve", name], { cwd: root() })).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });
});

describeShared("build on the real registers", () => {
  it.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])("%s is fresh after one run", async (name) => {
    const options = { root: copySharedRegister(name), urlMap: URL_MAP, offline: true };
    const { written, blocks } = await build(options);
    expect(written.length).toBeGreaterThan(2 * blocks.length);
    expect(await build({ ...options, check: true })).toMatchObject({ stale: [], missing: [] });
  });
});
