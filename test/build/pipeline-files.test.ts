import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build, resolveBlock, validateExamples } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, temporaryFolder, writeTree } from "../support/folders.js";

const STRING = "type: string\n";
const entriesOf = (root) => readJson(root, "build/register.json").bblocks;

describe("duplicate keys and trailing commas", () => {
  it("are warnings in bblock.json, and the last key wins", async () => {
    const root = makeRegister({
      "a/schema.yaml": STRING,
      "a/bblock.json": '{"name": "x, ]",\n"name": "y, }",\n"tags": [1,],\n}',
    });
    expect(told((await build({ root })).diagnostics).sort()).toEqual([
      "warning duplicate-key _sources/a/bblock.json:2",
      "warning syntax _sources/a/bblock.json:3",
      "warning syntax _sources/a/bblock.json:3",
    ]);
    expect(entriesOf(root)[0]).toMatchObject({ name: "y, }", tags: [1] });
  });

  it("are warnings in a context and in examples.yaml", async () => {
    const root = makeRegister({
      "a/schema.yaml": "properties: {p: {}}\n",
      "a/context.jsonld": '{"@context": {"p": "https://example.org/o",\n"p": "https://example.org/p",}}',
      "a/rules.shacl": "[] a <http://www.w3.org/ns/shacl#NodeShape> .",
      "a/examples.yaml": "- title: A\n  title: B\n  snippets: [{language: json, code: '{\"p\": 1}'}]\n",
    });
    const { results, diagnostics } = await validateExamples({ root });
    expect(results).toMatchObject([{ passed: true }]);
    expect(told([...diagnostics, ...results[0].diagnostics])).toEqual(
      expect.arrayContaining([
        "warning duplicate-key _sources/a/context.jsonld:2",
        "warning syntax _sources/a/context.jsonld:2",
        "warning duplicate-key _sources/a/examples.yaml:2",
      ]),
    );
  });

  it.each([
    ["schema.yaml", "enum: [a]\nenum: [a]\n", "warning"],
    ["schema.yaml", "enum: [a]\nenum: [b]\nenum: [b]\n", "error"],
    ["schema.json", '{"items": {"enum": [1], "title": "a"},\n"items": {"title": "a", "enum": [1]}}', "warning"],
    ["schema.json", '{"minimum": 2,\n"minimum": 1}', "error"],
  ])("in an own %s with %j give the severity %s", async (name, text, severity) => {
    const { diagnostics } = await build({ root: makeRegister({ "a/bblock.json": {}, [`a/${name}`]: text }) }).catch(
      (it) => it,
    );
    expect(diagnostics[0]).toMatchObject({ code: "duplicate-key", severity, line: 2, block: "a" });
  });

  it("are warnings in another register's schema", async () => {
    const urlMap = { "https://example.org/": writeTree({ "b.json": '{"minimum": 2, "minimum": 1,}' }) };
    const root = makeRegister({ "a/schema.yaml": "$ref: https://example.org/b.json\n" });
    const { text, diagnostics } = await resolveBlock("a", { root, urlMap });
    expect([JSON.parse(text).minimum, diagnostics.map(({ severity }) => severity)]).toEqual([
      1,
      ["warning", "warning"],
    ]);
  });

  it.each(["[,]", '{"a": 1,,}', '{"a":,}'])("do not make %s JSON", async (text) => {
    await expect(build({ root: makeRegister({ "a/bblock.json": text }) })).rejects.toThrow(/not valid JSON/);
  });
});

describe("blocks", () => {
  it("may lie at the sources' root, and do not own the loose files below", async () => {
    const root = makeRegister({
      "bblock.json": { name: "All" },
      "schema.yaml": { items: { $ref: "bblocks://test.a" } },
      "a/schema.yaml": { $ref: "../common/text.yaml" },
      "b/schema.yaml": { items: { $ref: "bblocks://test" } },
      "common/text.yaml": STRING,
    });
    expect((await build({ root })).blocks).toEqual([".", "a", "b"]);
    expect(entriesOf(root).map((it) => [it.itemIdentifier, it.dependsOn])).toEqual([
      ["test", ["test.a"]],
      ["test.a", undefined],
      ["test.b", ["test"]],
    ]);
    expect(JSON.parse((await resolveBlock("test", { root })).text).items).toEqual({ type: "string" });
  });

  it("are switched off by _bblock.json, but not those below them", async () => {
    const root = makeRegister({
      "off/_bblock.json": {},
      "off/schema.yaml": "$ref: gone",
      "off/on/schema.yaml": STRING,
    });
    expect((await build({ root })).blocks).toEqual(["off/on"]);
  });

  it("have no _folder in their identifier, and still answer to the long one", async () => {
    const properties = { a: { $ref: "bblocks://test.a" }, long: { $ref: "bblocks://test._group.a" } };
    const root = makeRegister({ "_group/a/schema.yaml": STRING, "b/schema.yaml": { properties } });
    await build({ root });
    expect(entriesOf(root)).toMatchObject([{ itemIdentifier: "test.a" }, { dependsOn: ["test.a"] }]);
    expect((await resolveBlock("test._group.a", { root })).text).toContain("string");
  });

  it("are profiles by profileOf, and depend on what their OpenAPI file refers to", async () => {
    const schema = { $ref: "bblocks://test.a", example: { $ref: "bblocks://test.p" } };
    const root = makeRegister({
      "a/schema.yaml": "type: object\n",
      "api/bblock.json": {},
      "api/openapi.yaml": { responses: { default: { schema } } },
      "p/bblock.json": { profileOf: "test.a" },
      "p/schema.yaml": "type: object\n",
    });
    await build({ root });
    expect(entriesOf(root).map(({ dependsOn }) => dependsOn)).toEqual([undefined, ["test.a"], ["test.a"]]);
    expect(existsSync(join(root, "build/jsonforms/p/schema.json"))).toBe(true);
  });

  it("have their ontology and resources", () => {
    const resources = [{ role: "guidance", ref: "https://example.org/guide", format: "text/html" }, { role: "data" }];
    const root = makeRegister({ "a/bblock.json": { resources }, "a/ontology.ttl": "", "a/data.ttl": "" });
    expect(openRegister({ root }).blocks[0]).toMatchObject({
      ontology: join(root, "_sources/a/ontology.ttl"),
      resources: [resources[0], { role: "data", ref: join(root, "_sources/a/data.ttl") }],
      warnings: [{ code: "invalid-metadata" }],
    });
  });
});

it("bblocks-config-override.yml replaces top-level keys, and a fault in it is shown there", async () => {
  const root = makeRegister({ "a/schema.yaml": STRING }, "name: Kept\nkit: {omit: [resolved]}\n");
  writeTree({ "bblocks-config-override.yml": "identifier-prefix: fork.\nkit: {nmae: 1}\n" }, root);
  const { diagnostics, written } = await build({ root });
  expect(told(diagnostics)).toEqual(["warning unknown-setting bblocks-config-override.yml:2"]);
  expect(readJson(root, "build/register.json")).toMatchObject({
    name: "Kept",
    bblocks: [{ itemIdentifier: "fork.a" }],
  });
  expect(written).toContain("_sources/a/resolvedSchema.json");
});

it("build --keep-going writes every sound block, and exits 2", async () => {
  const root = makeRegister({
    "bad/schema.yaml": "type: string\ntype: number\n",
    "good/schema.yaml": STRING,
    "profiles/form/schema.yaml": "type: object\n",
    "profiles/form/uischema.json": "[]",
    "user/schema.yaml": "$ref: ../bad/schema.yaml\n",
  });
  const { code, stdout, stderr } = await runCli(["-C", root, "build", "--keep-going"], { cwd: temporaryFolder() });
  expect(code).toBe(2);
  expect(stderr).toMatch(/bad\/schema\.yaml:2.*duplicate-key.*invalid-uischema/s);
  expect(stdout + stderr).toContain("1 block (3 more skipped");
  const filesIn = (block) => readdirSync(join(root, "_sources", block)).length;
  expect(["bad", "good", "profiles/form", "user"].map(filesIn)).toEqual([1, 4, 2, 1]);
  const entries = entriesOf(root).filter(({ resolvedSchema }) => resolvedSchema);
  expect(entries.map(({ itemIdentifier }) => itemIdentifier)).toEqual(["test.good"]);
});
