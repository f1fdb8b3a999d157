import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build, resolveBlock, writeRegister } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";
import { copySharedRegister, describeShared, readShared, URL_MAP } from "../support/shared.js";

const BASE = "https://example.org/blocks/";
const SOURCES = {
  "types/name/schema.yaml": "type: string\nminLength: 2",
  "types/name/rules.shacl": "",
  "types/pérson #1/bblock.json": { name: "Person", status: "stable", dateOfLastChange: "2026-02-01", tags: ["a"] },
  "types/pérson #1/schema.yaml": "properties:\n  name: {$ref: ../name/schema.yaml}",
  "types/pérson #1/context.jsonld": { "@context": {} },
  "profiles/card/schema.yaml": "$ref: ../../types/p%C3%A9rson%20%231/schema.yaml",
  "notes/bblock.json": { name: "Notes", dependsOn: ["bblocks://test.types.name"] },
};
const registerOf = (root) => readJson(root, "build/register.json");
const entryOf = (root, identifier) => registerOf(root).bblocks.find((it) => it.itemIdentifier === identifier);
const isFresh = async (options) => {
  const { stale, missing } = await build({ ...options, check: true });
  return stale.length + missing.length === 0;
};

describe("a register.json of ours", () => {
  it("lists each block with its metadata, dependencies and URLs", async () => {
    const root = makeRegister(SOURCES, `name: Sample\nkit: {base-url: "${BASE}"}`);
    await build({ root });
    const folder = `${BASE}_sources/types/p%C3%A9rson%20%231/`;
    expect(registerOf(root)).toMatchObject({ name: "Sample", baseURL: BASE, modified: "2026-02-01", imports: [] });
    expect(entryOf(root, "test.types.pérson #1")).toEqual({
      itemIdentifier: "test.types.pérson #1",
      ...SOURCES["types/pérson #1/bblock.json"],
      dependsOn: ["test.types.name"],
      shaclShapes: { "test.types.name": [`${BASE}_sources/types/name/rules.shacl`] },
      ldContext: `${folder}context.jsonld`,
      sourceLdContext: `${folder}context.jsonld`,
      schema: {
        "application/yaml": `${folder}schema.yaml`,
        "application/json": `${folder}p%C3%A9rson%20%231Schema.json`,
      },
      sourceSchema: `${folder}schema.yaml`,
      sourceFiles: folder,
      resolvedSchema: `${folder}resolvedSchema.json`,
      structuredSchema: `${folder}p%C3%A9rson%20%231StructuredSchema.json`,
      documentation: {
        "bblocks-viewer": { mediatype: "text/html", url: `${BASE}bblock/test.types.p%C3%A9rson%20%231/` },
      },
    });
    expect(entryOf(root, "test.profiles.card").formSchema).toBe(`${BASE}build/jsonforms/profiles/card/schema.json`);
    expect(entryOf(root, "test.notes")).toMatchObject({ dependsOn: ["test.types.name"] });
    expect(entryOf(root, "test.notes")).not.toHaveProperty("resolvedSchema");
  });

  it("has relative URLs without a base, and remembers one that it is given", async () => {
    const root = makeRegister(SOURCES);
    await build({ root });
    expect(entryOf(root, "test.types.name").sourceSchema).toBe("../_sources/types/name/schema.yaml");
    expect((await runCli(["register", "--base-url", "https://example.org/blocks"], { cwd: root })).code).toBe(0);
    expect(entryOf(root, "test.types.name").sourceSchema).toBe(`${BASE}_sources/types/name/schema.yaml`);
    expect(await isFresh({ root })).toBe(true);
    expect((await build({ root })).written).toEqual([]);
  });

  it("refuses a base that is no web folder", async () => {
    const { code, stderr } = await runCli(["register", "--base-url", "example.org"], { cwd: makeRegister(SOURCES) });
    expect([code, stderr]).toEqual([2, expect.stringContaining("--base-url should be the http(s) address")]);
  });

  it("links only to files that exist when it is written alone", async () => {
    const root = makeRegister(SOURCES);
    const { diagnostics } = await writeRegister({ root });
    expect(diagnostics.map(({ code }) => code)).toEqual(["not-built"]);
    expect(entryOf(root, "test.types.name")).not.toHaveProperty("resolvedSchema");
  });

  it("is whole after a filtered build, also with a broken block outside the filter", async () => {
    const [whole, filtered] = [makeRegister(SOURCES), makeRegister(SOURCES)];
    await build({ root: whole });
    await build({ root: filtered, filter: "types/name" });
    expect(readText(filtered, "build/register.json")).toBe(readText(whole, "build/register.json"));
    writeTree({ "_sources/types/pérson #1/bblock.json": "{", "_sources/profiles/card/schema.yaml": "a: [" }, filtered);
    await build({ root: filtered, filter: "types/name" });
    expect(readText(filtered, "build/register.json")).toBe(readText(whole, "build/register.json"));
  });

  it("follows blocks as they come and go, and is mended after a merge conflict", async () => {
    const root = makeRegister(SOURCES);
    await writeRegister({ root, baseUrl: BASE });
    rmSync(join(root, "_sources/profiles"), { recursive: true });
    writeTree(
      { "_sources/new/schema.yaml": "{}", "build/register.json": `<<<<<<<\n${readText(root, "build/register.json")}` },
      root,
    );
    await build({ root });
    const identifiers = registerOf(root).bblocks.map((it) => it.itemIdentifier);
    expect(identifiers).toEqual(["test.new", "test.notes", "test.types.name", "test.types.pérson #1"]);
    expect(registerOf(root).baseURL).toBe(BASE);
  });

  it("names the imported blocks that it depends on, by identifier or by URL", async () => {
    const library = makeRegister(SOURCES, `kit: {base-url: "${BASE}"}`);
    await build({ root: library });
    const root = writeTree({
      "bblocks-config.yaml": `identifier-prefix: app.\nimports: ["${BASE}build/register.json"]`,
      "_sources/a/schema.yaml": `allOf:\n- $ref: bblocks://test.profiles.card\n- $ref: ${BASE}_sources/types/name/schema.yaml`,
    });
    await build({ root, urlMap: { [BASE]: library }, offline: true });
    expect(entryOf(root, "app.a").dependsOn).toEqual(["test.profiles.card", "test.types.name"]);
  });

  it("offers importers the resolved schema where the source refers to a file that is not published", async () => {
    const library = makeRegister({ "a/schema.yaml": "$ref: ../../lib/short.yaml" });
    writeTree({ "lib/short.yaml": "maxLength: 3" }, library);
    await build({ root: library });
    rmSync(join(library, "lib"), { recursive: true });
    const root = writeTree({
      "bblocks-config.yaml": `imports: ["${BASE}"]`,
      "_sources/b/schema.yaml": "$ref: bblocks://test.a",
    });
    const resolved = await resolveBlock("b", { root, urlMap: { [BASE]: library }, offline: true });
    expect(JSON.parse(resolved.text).maxLength).toBe(3);
  });

  it("warns of two blocks with one identifier", async () => {
    const root = makeRegister({ "a.b/schema.yaml": "{}", "a/b/schema.yaml": "{}" });
    expect((await build({ root })).diagnostics.map(({ code }) => code)).toEqual(["duplicate-identifier"]);
  });
});

describe("another tool's register.json", () => {
  it("is left alone when it cannot be parsed", async () => {
    const root = writeTree({ "build/register.json": '{"bblocks": [{"itemIdentifier": ' }, makeRegister(SOURCES));
    await expect(build({ root })).rejects.toMatchObject({
      diagnostics: [{ code: "syntax", file: "build/register.json" }],
    });
    expect(readText(root, "build/register.json")).toBe('{"bblocks": [{"itemIdentifier": ');
  });
});

describeShared("the pipeline's register.json of cdif-2026-03", () => {
  const original = readShared("registers/cdif-2026-03/build/register.json");
  const remote = { urlMap: URL_MAP, offline: true };

  it("keeps every field, and gains links to the files that are there and the blocks that it lacks", async () => {
    const root = copySharedRegister("cdif-2026-03");
    await writeRegister({ root, ...remote });
    const { bblocks, ...header } = registerOf(root);
    expect({ ...header, bblocks: bblocks.slice(0, 51) }).toMatchObject(original);
    expect(bblocks).toHaveLength(57);
    for (const { sourceFiles, resolvedSchema } of bblocks) {
      const exists = existsSync(join(root, sourceFiles.slice(header.baseURL.length), "resolvedSchema.json"));
      expect(resolvedSchema).toBe(exists ? `${sourceFiles}resolvedSchema.json` : undefined);
    }

    await build({ root, ...remote });
    await writeRegister({ root, ...remote, baseUrl: BASE });
    expect(registerOf(root).baseURL).toBe(original.baseURL);
    expect(registerOf(root).bblocks.every((it) => it.structuredSchema.startsWith(BASE))).toBe(true);
    expect(await isFresh({ root, ...remote })).toBe(true);

    rmSync(join(root, "_sources/profiles/cdifProfiles/CDIFxasProfile"), { recursive: true });
    const { diagnostics } = await writeRegister({ root, ...remote });
    expect(diagnostics.map(({ code }) => code)).toContain("entry-removed");
    expect(registerOf(root).bblocks).toHaveLength(56);
  });

  it("agrees with the one that we write on identifiers, sources and contexts", async () => {
    const root = copySharedRegister("cdif-2026-03");
    rmSync(join(root, "build"), { recursive: true });
    await writeRegister({ root, ...remote, baseUrl: original.baseURL });
    for (const { itemIdentifier, sourceSchema, sourceFiles, sourceLdContext } of original.bblocks) {
      const fields = { sourceSchema, sourceFiles, ...(sourceLdContext && { sourceLdContext }) };
      expect(entryOf(root, itemIdentifier)).toMatchObject(fields);
    }
  });
});
