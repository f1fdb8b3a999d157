import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build, writeSite } from "../../src/index.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";

const SOURCES = { "profiles/p/schema.yaml": "type: object\nproperties:\n  404: {maximum: 9007199254740993}\n" };
const FOLDER = "_sources/profiles/p";
const FILES = [
  `${FOLDER}/pSchema.json`,
  `${FOLDER}/resolvedSchema.json`,
  `${FOLDER}/pStructuredSchema.json`,
  "build/jsonforms/profiles/p/schema.json",
  "build/register.json",
];

async function expectFresh(root) {
  expect(await build({ root, check: true })).toMatchObject({ stale: [], missing: [] });
  const codes = (await audit({ root })).diagnostics.map(({ code }) => code);
  expect(codes.filter((code) => /stale|output|not-built|leftover|differs/.test(code))).toEqual([]);
}

describe("kit.indent", () => {
  it.each([
    ["4", ["    ", "    ", "    ", "    ", "    "]],
    ["{schema-json: 4, forms: tab}", ["    ", "  ", "  ", "\t", "  "]],
  ])("%s is what build writes, and what --check and the audit expect", async (indent, steps) => {
    const root = makeRegister(SOURCES, `kit: {indent: ${indent}}`);
    await build({ root });
    expect(FILES.map((file) => /\n(\s*)/.exec(readText(root, file))[1])).toEqual(steps);
    await expectFresh(root);
  });

  it.each(["0", "{resolvd: 2}", "wide"])("cannot be %s", async (indent) => {
    await expect(build({ root: makeRegister(SOURCES, `kit: {indent: ${indent}}`) })).rejects.toThrow(
      /kit\.indent should be/,
    );
  });
});

describe("kit.omit", () => {
  it.each([
    ["resolved, forms", [0, 2, 4]],
    ["schema-json, resolved, structured", [3, 4]],
  ])("[%s] leaves those files out, with their links", async (omit, kept) => {
    const root = makeRegister(SOURCES, `kit: {omit: [${omit}]}`);
    await build({ root });
    expect(FILES.filter((file) => existsSync(join(root, file)))).toEqual(kept.map((index) => FILES[index]));
    const linked = FILES.slice(0, 4).filter((file) => readText(root, "build/register.json").includes(file));
    expect(linked).toEqual(kept.slice(0, -1).map((index) => FILES[index]));
    await expectFresh(root);
  });

  it("holds on the site, which keeps its form pages", async () => {
    const { folder } = await writeSite({ root: makeRegister(SOURCES, "kit: {omit: [resolved, forms]}"), shacl: false });
    expect(existsSync(join(folder, FILES[1]))).toBe(false);
    expect(readdirSync(join(folder, "bblock/test.profiles.p"), { recursive: true }).join()).toContain("form");
  });

  it("makes the audit name a file that nothing keeps up to date any more", async () => {
    const root = makeRegister({ ...SOURCES, "profiles/p/resolvedSchema.json": {} }, "kit: {omit: [resolved]}");
    const { diagnostics } = await audit({ root });
    expect(diagnostics.filter(({ code }) => code === "leftover-file")).toMatchObject([{ file: FILES[1] }]);
  });
});

describe("a name that differs only in letter case", () => {
  it("is the file that build writes, and that others refer to", async () => {
    const root = makeRegister({
      "ab/schema.yaml": "type: string\n",
      "ab/ABSchema.json": {},
      "c/schema.yaml": "$ref: ../ab/schema.yaml\n",
    });
    await build({ root });
    expect(readdirSync(join(root, "_sources/ab")).filter((name) => /^abSchema/i.test(name))).toEqual(["ABSchema.json"]);
    expect(readJson(root, "_sources/ab/ABSchema.json")).toEqual({ type: "string" });
    expect(readJson(root, "_sources/c/cSchema.json").$ref).toBe("../ab/ABSchema.json");
    await expectFresh(root);
  });

  it("is not overwritten where a schema reads it", async () => {
    const root = makeRegister({ "ab/schema.yaml": "$ref: ABSchema.json\n", "ab/ABSchema.json": { type: "string" } });
    await expect(build({ root })).rejects.toMatchObject({ diagnostics: [{ code: "output-clash" }] });
  });

  it.runIf(process.platform === "linux")("is refused for a folder under build/", async () => {
    const root = writeTree({ "build/jsonforms/profiles/P/schema.json": {} }, makeRegister(SOURCES));
    await expect(build({ root })).rejects.toThrow(/beside build\/jsonforms\/profiles\/P,/);
  });
});
