import { describe, expect, it } from "vitest";
import { build, postprocess, resolveBlock, validateExamples } from "../../src/index.js";
import { told } from "../support/checks.js";
import { makeRegister, readJson, writeTree } from "../support/folders.js";

const [BASE, OTHER] = ["https://example.org/ours/", "https://example.org/other/"];
const CONFIG = `kit: {base-url: "${BASE}"}\n`;
const referringTo = (path) => ({
  "a/schema.yaml": { $ref: BASE + path },
  "_group/unit/schema.yaml": { enum: ["kg"] },
  "loose.yaml": { enum: ["kg"] },
  ".hidden.yaml": { enum: ["kg"] },
});
const enumOf = async (options) => JSON.parse((await resolveBlock("a", { offline: true, ...options })).text).enum;

describe("a reference to the register's own address", () => {
  it.each([
    "build/annotated/unit/schema.json",
    "build/annotated/unit/schema.yaml",
    "build/annotated/_files/_sources/loose.yaml",
    "_sources/_group/unit/schema.yaml",
    "_sources/_group/unit/unitSchema.json",
    "_sources/_group/unit/resolvedSchema.json",
  ])("reads %s from the sources", async (path) => {
    expect(await enumOf({ root: makeRegister(referringTo(path), CONFIG) })).toEqual(["kg"]);
  });

  it.each(["_sources/.hidden.yaml", "build/annotated/gone/schema.json", "_sources/..%2F..%2Fx.yaml"])(
    "leaves %s to the network",
    async (path) => {
      await expect(enumOf({ root: makeRegister(referringTo(path), CONFIG) })).rejects.toThrow(/offline/);
    },
  );

  it("takes the base from the option, and later from register.json, and never reads a stale output", async () => {
    const root = makeRegister(referringTo("build/annotated/unit/schema.json"));
    await postprocess({ root, baseUrl: BASE, offline: true });
    expect(readJson(root, "build/register.json").bblocks.find(({ name }) => name === "a").dependsOn).toEqual([
      "test.unit",
    ]);
    writeTree({ "_sources/_group/unit/schema.yaml": { enum: ["m"] } }, root);
    expect(await enumOf({ root })).toEqual(["m"]);
    expect(await enumOf({ root, urlMap: { [BASE]: root } })).toEqual(["m"]);
    const elsewhere = writeTree({ "build/annotated/unit/schema.json": { enum: ["s"] } });
    expect(await enumOf({ root, urlMap: { [BASE]: elsewhere } })).toEqual(["s"]);
  });
});

describe("other files at the register's own address", () => {
  const unit = {
    "unit/schema.yaml": { properties: { n: {} } },
    "unit/context.jsonld": { "@context": { n: "urn:x:n" } },
    "small.ttl": `@prefix sh: <http://www.w3.org/ns/shacl#> .
      <urn:x:s> a sh:NodeShape; sh:targetSubjectsOf <urn:x:n>; sh:property [sh:path <urn:x:n>; sh:maxInclusive 5] .`,
  };
  const SHAPES = { shaclShapes: [`${BASE}_sources/small.ttl`] };
  const SOURCE = `${BASE}_sources/unit/context.jsonld`;

  it.each([
    ["ldContext", { "a/bblock.json": { ...SHAPES, ldContext: SOURCE } }, {}],
    ["a context", { "a/context.jsonld": { "@context": [SOURCE] } }, {}],
    ["a record", {}, { "@context": SOURCE }],
    ["a record, as assembled", {}, { "@context": `${BASE}build/annotated/unit/context.jsonld` }],
  ])("reads examples, shapes, and the context named by %s", async (_, files, start) => {
    const snippets = ["low", "high"].map((it) => ({ language: "json", ref: `${BASE}_sources/${it}.json` }));
    const sources = {
      ...unit,
      "a/bblock.json": SHAPES,
      "a/schema.yaml": { properties: { n: {} } },
      "a/examples.yaml": [{ snippets }],
      "low.json": { ...start, n: 1 },
      "high.json": { ...start, n: 9 },
      ...files,
    };
    const { results } = await validateExamples({ root: makeRegister(sources, CONFIG), offline: true });
    expect(results.map(({ passed }) => passed)).toEqual([true, false]);
    expect(results[1].diagnostics.map(({ file }) => file)).toContain("_sources/high.json");
  });

  it("counts an API's reference as a use of the block", async () => {
    const api = {
      openapi: "3.1.0",
      info: { title: "a", version: "1" },
      components: { schemas: { U: { $ref: `${BASE}build/annotated/unit/schema.yaml` } } },
    };
    const root = makeRegister({ ...unit, "a/bblock.json": { itemClass: "api" }, "a/openapi.yaml": api }, CONFIG);
    await build({ root, offline: true });
    expect(readJson(root, "build/register.json").bblocks[0].dependsOn).toEqual(["test.unit"]);
  });
});

it("names a mapped file by its URL where its letter case differs", async () => {
  const root = makeRegister({ "a/schema.yaml": { $ref: `${OTHER}JOB.yaml` } });
  const urlMap = { [OTHER]: writeTree({ "job.yaml": "{}" }) };
  await expect(build({ root, offline: true, urlMap })).rejects.toThrow(`differs from ${OTHER}job.yaml`);
});

describe("a slip in a schema", () => {
  const SLIPS = [
    "properties: {x: [1]}",
    "allOf: {x: 1}",
    "not: {not: text}",
    "not: [1]",
    "not: {title: a, $ref: 3}",
    "allOf: [{if: [1], then: false, else: false}]",
    "oneOf: [3, {type: object}]",
    "oneOf: [3]",
    "properties: {x: {$ref: 3}}",
    "properties: {x: {required: true}}",
  ];

  it.each(SLIPS)("only warns, under the file's URL, where it is somebody else's: %s", async (slip) => {
    const root = makeRegister({
      "a/schema.yaml": { $ref: `${OTHER}job.yaml` },
      "a/example.json": { name: "a", x: "b" },
      "a/tests/nameless-fail.json": {},
    });
    const options = {
      root,
      offline: true,
      urlMap: { [OTHER]: writeTree({ "job.yaml": `required: [name]\n${slip}\n` }) },
    };
    expect(told((await build(options)).diagnostics)).toEqual([`warning invalid-schema ${OTHER}job.yaml:2`]);
    expect((await validateExamples(options)).results.map(({ passed }) => passed)).toEqual([true, true]);
  });

  it("is an error in the register's own file, and where the file is no schema at all", async () => {
    const own = makeRegister({ "a/schema.yaml": { $ref: `${BASE}_sources/b.yaml` }, "b.yaml": SLIPS[0] }, CONFIG);
    await expect(build({ root: own, offline: true })).rejects.toThrow(/_sources\/b.yaml.*expected a schema/s);
    const root = makeRegister({ "a/schema.yaml": { $ref: `${OTHER}job.yaml` } });
    const urlMap = { [OTHER]: writeTree({ "job.yaml": "[1]" }) };
    await expect(build({ root, offline: true, urlMap })).rejects.toThrow(/schema/);
  });
});
