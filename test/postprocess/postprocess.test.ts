import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { build, postprocess, validateExamples, writeSite } from "../../src/index.js";
import { PREFIXES, told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, readJson, readText, snapshot, writeTree } from "../support/folders.js";
import { EX, triplesOf } from "./support.js";

const baseUrl = "https://example.org/r/";
const BLOCK = {
  "a/bblock.json": { name: "A" },
  "a/description.md": "All about A.\n",
  "a/schema.yaml": { type: "object", properties: { id: {}, n: { type: "integer" } } },
  "a/context.jsonld": { "@context": { id: "@id", n: `${EX}n` } },
  "a/examples.yaml": [{ title: "One", "base-uri": EX, snippets: [{ language: "json", code: '{"id": "x", "n": 1}' }] }],
};

describe("postprocess", () => {
  it("writes the pipeline's files under its names", async () => {
    const root = makeRegister(BLOCK);
    const { written } = await postprocess({ root, baseUrl });
    expect(written.filter((name) => name.startsWith("build/")).sort()).toEqual([
      "build/.postprocess.json",
      ...["context.jsonld", "schema.json", "schema.yaml"].map((name) => `build/annotated/a/${name}`),
      "build/bblocks.jsonld",
      "build/bblocks.ttl",
      "build/generateddocs/json-full/a/index.json",
      "build/register.json",
      ...["_report.json", "example_1_1.json", "example_1_1.jsonld", "example_1_1.ttl"].map(
        (it) => `build/tests/a/${it}`,
      ),
      "build/tests/report.html",
      "build/tests/report.json",
    ]);
    const context = `${baseUrl}build/annotated/a/context.jsonld`;
    expect(readJson(root, "build/tests/a/example_1_1.jsonld")).toEqual({ "@context": context, id: "x", n: 1 });
    expect(triplesOf(readText(root, "build/tests/a/example_1_1.ttl"))).toEqual(["ex:x ex:n 1"]);
    expect(readJson(root, "build/register.json").bblocks).toMatchObject([
      { ldContext: context, validationPassed: true },
    ]);
    const full = readJson(root, "build/generateddocs/json-full/a/index.json");
    expect(full.examples[0].snippets.map(({ language }) => language)).toEqual(["json", "jsonld", "ttl"]);
    expect([full.description, load(full.annotatedSchema).properties.n["x-jsonld-id"]]).toEqual([
      "All about A.\n",
      `${EX}n`,
    ]);
    expect(triplesOf(readText(root, "build/bblocks.ttl")).join("\n")).toMatch(/test\.a label A$/m);
  });

  it("does all that build and examples do, and neither of them undoes it", async () => {
    const [root, other] = [copyOwnRegister(), copyOwnRegister()];
    const { results } = await postprocess({ root });
    await build({ root: other });
    expect(results).toEqual((await validateExamples({ root: other })).results);
    const { "build/register.json": _, ...built } = snapshot(other);
    const before = snapshot(root);
    expect(before).toMatchObject(built);
    await build({ root });
    await validateExamples({ root });
    expect(await postprocess({ root, check: true })).toMatchObject({ stale: [], missing: [] });
    expect(await postprocess({ root })).toMatchObject({ written: [] });
    expect(snapshot(root)).toEqual(before);
  });

  it("takes over the pipeline's entries in register.json", async () => {
    const root = makeRegister(BLOCK);
    const entry = { itemIdentifier: "test.a", name: "Old", resolvedSchemaProperties: `${baseUrl}gone.json` };
    writeTree(
      { "build/register.json": { baseURL: baseUrl, tooling: { "bblocks-postprocess": {} }, bblocks: [entry] } },
      root,
    );
    await postprocess({ root });
    const { bblocks, tooling } = readJson(root, "build/register.json");
    expect(bblocks).toMatchObject([
      { name: "A", schema: { "application/yaml": `${baseUrl}build/annotated/a/schema.yaml` } },
    ]);
    expect([bblocks[0].resolvedSchemaProperties, Object.keys(tooling)]).toEqual([undefined, ["bblocks-kit"]]);
  });

  it("removes what it wrote for a source that is gone, and no other file", async () => {
    const root = makeRegister(BLOCK);
    await postprocess({ root });
    rmSync(join(root, "_sources/a/examples.yaml"));
    writeTree({ "build/tests/a/mine.ttl": "" }, root);
    expect((await postprocess({ root, check: true })).stale).toContain("build/tests/a/example_1_1.ttl");
    expect((await postprocess({ root })).removed).toEqual(
      ["json", "jsonld", "ttl"].map((it) => `build/tests/a/example_1_1.${it}`),
    );
    expect(existsSync(join(root, "build/tests/a/mine.ttl"))).toBe(true);
  });

  it("exits 1 for a stale file or a failing example, and 2 for a broken block", async () => {
    const shapes = `${PREFIXES} [] sh:targetSubjectsOf ex:n ; sh:class ex:C ; sh:severity sh:Warning .`;
    const root = makeRegister({ ...BLOCK, "a/shapes.shacl": shapes });
    const codeOf = async (...flags) => (await runCli(["-C", root, "postprocess", ...flags])).code;
    expect([await codeOf("--check"), existsSync(join(root, "build"))]).toEqual([1, false]);
    expect([
      await codeOf("--strict"),
      await codeOf("--strict", "--no-shacl"),
      await codeOf(),
      await codeOf("--check"),
    ]).toEqual([1, 0, 0, 0]);

    rmSync(join(root, "build"), { recursive: true });
    writeTree(
      { "bad/schema.yaml": "type: string\ntype: number\n", "odd/schema.yaml": {}, "odd/context.jsonld": "{" },
      join(root, "_sources"),
    );
    expect([await codeOf(), existsSync(join(root, "build"))]).toEqual([2, false]);
    expect(await codeOf("--keep-going")).toBe(2);
    expect(["a", "bad", "odd"].map((it) => existsSync(join(root, "build/annotated", it)))).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("a test that has to fail, and passes the schema and the shapes", () => {
  const context = { "@context": { at: { "@id": `${EX}at`, "@type": "http://www.w3.org/2001/XMLSchema#dateTime" } } };

  it.each([
    [{ other: 1 }, 0, "warning expected-failure: this test fails only because it gives no triples"],
    [
      { at: "2020-01-01" },
      0,
      'warning expected-failure: this test fails only because "2020-01-01" is no valid dateTime',
    ],
    [{ at: "2020-01-01T00:00:00Z" }, 1, "error expected-failure: this test has to fail"],
  ])("%j exits %i", async (test, code, message) => {
    const root = makeRegister({ "a/schema.yaml": {}, "a/context.jsonld": context, "a/tests/x-fail.json": test });
    expect(await runCli(["-C", root, "examples"])).toMatchObject({ code, stderr: expect.stringContaining(message) });
  });
});

describe("a block's other documents", () => {
  const API = {
    openapi: "3.1.0",
    components: { schemas: { Page: { items: { $ref: "bblocks://test.a" }, type: "array" } } },
  };
  const resources = [{ role: "guidance", ref: "guide.md", format: "text/markdown" }];
  const SOURCES = {
    ...BLOCK,
    "api/bblock.json": { resources },
    "api/guide.md": "",
    "api/openapi.yaml": API,
    "api/ontology.owl": `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="${EX}"><ex:Class rdf:about="${EX}C"/></rdf:RDF>`,
    "page/schema.yaml": { $ref: "bblocks://test.api#/components/schemas/Page" },
    "page/tests/x-fail.json": [{ n: "one" }],
  };

  it.each([
    ["postprocess", postprocess, ""],
    ["site", writeSite, "build/site"],
  ])("are published by %s", async (_, write, folder) => {
    const root = makeRegister(SOURCES);
    expect(told((await write({ root, baseUrl })).diagnostics)).toEqual([]);
    const read = (url) => readText(root, folder, url.replace(baseUrl, ""));
    const [a, api, page] = readJson(root, folder, "build/register.json").bblocks;
    expect(load(read(api.openAPIDocument)).components.schemas.Page.items.$ref).toBe(a.schema["application/yaml"]);
    expect(load(read(page.schema["application/yaml"])).$ref).toBe(`${api.openAPIDocument}#/components/schemas/Page`);
    expect(triplesOf(read(api.ontology))).toEqual(["ex:C type ex:Class"]);
    expect(api.resources).toEqual([{ ...resources[0], ref: `${baseUrl}_sources/api/guide.md` }]);
    expect(readJson(root, folder, "build/tests/report.json").bblocks["test.page"].items).toMatchObject([
      { result: true },
    ]);
  });
});

it("the site shows each example as Turtle too", async () => {
  const { folder } = await writeSite({ root: makeRegister(BLOCK) });
  expect(readText(folder, "bblock/test.a/index.html").replace(/<[^>]*>/g, "")).toContain(
    `&lt;${EX}x&gt; &lt;${EX}n&gt; 1 .`,
  );
});
