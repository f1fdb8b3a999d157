import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build, initRegister, newBlock } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import {
  copyOwnRegister,
  makeRegister,
  readJson,
  readText,
  snapshot,
  temporaryFolder,
  writeTree,
} from "../support/folders.js";
import { expectAllChecksToPass } from "../support/passes.js";
import { copySharedRegister, describeShared, URL_MAP } from "../support/shared.js";

describe("new", () => {
  it("makes blocks and profiles that pass every check as they are", async () => {
    const { root } = await initRegister({ dir: temporaryFolder() });
    const made = [
      await newBlock("types/sampleSite", { root }),
      await newBlock("_sources\\odd #1\\état d'eau [%41]", { root }),
      await newBlock("true", { root }),
      await newBlock("profiles/survey", { root }),
      await newBlock("surveys/odd", { root, of: ["état d'eau [%41]", "thing"] }),
    ];
    expect(made.map(({ block, isProfile, diagnostics }) => [block, isProfile, ...diagnostics])).toEqual([
      ["types/sampleSite", false],
      ["odd #1/état d'eau [%41]", false],
      ["true", false],
      ["profiles/survey", true],
      ["surveys/odd", true],
    ]);
    expect(existsSync(join(root, "build/jsonforms/surveys/odd/uischema.json"))).toBe(true);
    await expectAllChecksToPass(root);
  });

  it("names what it made, and takes the date and the register's own fields", async () => {
    const cwd = copyOwnRegister();
    const { code, stdout } = await runCli(["new", "types/sampleSite"], { cwd, env: { SOURCE_DATE_EPOCH: "86400" } });
    expect(code).toBe(0);
    expect(stdout).toContain("created _sources/types/sampleSite/exampleSampleSiteMinimal.json\n");
    expect(readJson(cwd, "_sources/types/sampleSite/bblock.json")).toMatchObject({
      name: "Sample site",
      dateOfLastChange: "1970-01-02",
      register: "starter-register",
      link: "https://example.org/starter/",
    });
    expect(existsSync(join(cwd, "_sources/types/person/resolvedSchema.json"))).toBe(false);
  });

  it("composes the block that the other profiles have, or those named, with their examples combined", async () => {
    const root = copyOwnRegister();
    await build({ root });
    expect((await newBlock("profiles/basic", { root, profile: true })).composes).toEqual(["dataset/core"]);
    const { updated } = await newBlock("profiles/traced", { root, of: ["core", "provenance"] });
    expect(updated).toEqual(["build/register.json"]);
    const example = readJson(root, "_sources/profiles/traced/exampleTracedMinimal.json");
    expect(example["schema:subjectOf"]["dcterms:conformsTo"]).toEqual([
      { "@id": "https://example.org/spec/core/1.0" },
      { "@id": "https://example.org/spec/provenance/1.0" },
    ]);
    await expectAllChecksToPass(root);
  });

  it("makes a profile of nothing in an empty register", async () => {
    const root = makeRegister({});
    expect(await newBlock("survey", { root, profile: true })).toMatchObject({ block: "profiles/survey", composes: [] });
    await expectAllChecksToPass(root);
  });

  it("mends an example that does not fit, and names the lines of blocks that cannot go together", async () => {
    const root = makeRegister({
      "a/schema.yaml": "type: object\nrequired: [name]\n",
      "a/exampleA.json": { kept: 1 },
      "b/schema.yaml": "properties:\n  name: false\n",
    });
    expect(await newBlock("profiles/mended", { root, of: ["a"] })).toMatchObject({ diagnostics: [] });
    expect(Object.keys(readJson(root, "_sources/profiles/mended/exampleMendedMinimal.json")).sort()).toEqual([
      "kept",
      "name",
    ]);
    const { diagnostics } = await newBlock("profiles/clash", { root, of: ["a", "b"] });
    expect(diagnostics[0]).toMatchObject({ code: "profile-unfinished", severity: "warning" });
    expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(
      expect.arrayContaining(["_sources/a/schema.yaml:2", "_sources/b/schema.yaml:2"]),
    );
  });

  it("does not pass on an example that fails its shapes unless asked to, and then says so", async () => {
    const root = makeRegister({
      "a/schema.yaml": "type: object\n",
      "a/rules.shacl": "PREFIX sh: <http://www.w3.org/ns/shacl#> [] sh:targetSubjectsOf <urn:n> ; sh:class <urn:C> .",
      "a/exampleA.json": { "@context": { n: "urn:n" }, n: 1 },
    });
    const guessed = await newBlock("profiles/guessed", { root });
    expect(guessed).toMatchObject({ composes: [], diagnostics: [{ code: "profile-unfinished", severity: "info" }] });
    expect(readText(root, "_sources/profiles/guessed/schema.yaml")).not.toContain("../a/");
    expect((await audit({ root, filter: "guessed", strict: true })).passed).toBe(true);
    const named = await newBlock("profiles/named", { root, of: ["a"] });
    expect(named).toMatchObject({
      composes: ["a"],
      diagnostics: [{ code: "profile-unfinished", severity: "warning" }],
    });
  });

  it("is not stopped by another block's fault", async () => {
    const root = makeRegister({ "broken/schema.yaml": "a: [" });
    for (const path of ["types/b", "profiles/c"]) expect((await newBlock(path, { root })).block).toBe(path);
  });

  it.each([
    ["types/a", {}, "already-exists"],
    ["Types/A", {}, "already-exists"],
    ["types.a", {}, "already-exists"],
    ["types", {}, "already-exists"],
    ["../outside", {}, "usage"],
    [".", {}, "usage"],
    [".hidden/b", {}, "usage"],
    ["types/a:b", {}, "usage"],
    ["types/aux", {}, "usage"],
    ["types/resolved", {}, "output-clash"],
    ["types/a/schema.yaml/b", {}, "write-failed"],
    ["profiles/b", { of: ["nothing"] }, "unknown-block"],
  ])("refuses %s, and changes nothing", async (path, options, code) => {
    const root = makeRegister({ "types/a/schema.yaml": "type: object\n" });
    const before = snapshot(root);
    await expect(newBlock(path, { root, ...options })).rejects.toMatchObject({ diagnostics: [{ code }] });
    expect(snapshot(root)).toEqual(before);
  });

  it("points to init where there is no register", async () => {
    const { code, stderr } = await runCli(["new", "types/a"], { cwd: writeTree({}) });
    expect(code).toBe(2);
    expect(stderr).toContain("bblocks init");
  });
});

describeShared("new, in a real register", () => {
  it.each(["cdif-2026-03", "dde-2026-03"])("makes what passes audit --strict in %s", async (name) => {
    const options = { root: copySharedRegister(name), urlMap: URL_MAP, offline: true };
    for (const path of ["things/freshBlock", "profiles/freshProfile"]) await newBlock(path, options);
    const { blocks } = await audit({ ...options, filter: "/fresh", strict: true });
    expect(blocks.map(({ passed }) => passed)).toEqual([true, true]);
  });
});
