import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build, compare, validateExamples } from "../../src/index.js";
import { makeRegister, readJson } from "../support/folders.js";
import { oracle, oracleOfFiles } from "../support/oracle.js";

const ref = (name, fragment = "") => ({ $ref: `bblocks://test.${name}${fragment}` });
const schemas = (byName) => Object.fromEntries(Object.entries(byName).map(([name, it]) => [`${name}/schema.yaml`, it]));

/** Builds, and holds the JSON copy, both resolved shapes and `examples` to the same verdicts on the block "it". */
async function expectVerdicts(sources, valid, invalid, config = "") {
  const tests = [
    ...valid.map((value, index) => [`it/tests/${index}.json`, JSON.stringify(value)]),
    ...invalid.map((value, index) => [`it/tests/${index}-fail.json`, JSON.stringify(value)]),
  ];
  const root = makeRegister({ ...sources, ...Object.fromEntries(tests) }, config);
  const result = await build({ root });
  const read = (path) => readJson(root, "_sources", path);
  const copies = [...new Set(["it", ...result.blocks])].map((path) => `${path}/${path}Schema.json`);
  for (const accepts of [
    await oracleOfFiles(Object.fromEntries(copies.map((path) => [`https://oracle.test/${path}`, read(path)]))),
    await oracle(read("it/resolvedSchema.json")),
    await oracle(read("it/itStructuredSchema.json")),
  ]) {
    expect([valid.filter((it) => !accepts(it)), invalid.filter(accepts)]).toEqual([[], []]);
  }
  const { results } = await validateExamples({ root, shacl: false });
  expect(results.map(({ passed }) => passed)).toEqual(tests.map(() => true));
  return { root, ...result };
}

describe("extends", () => {
  const BASE = schemas({ base: { type: "object", required: ["id"] } });
  const extending = (base, own) => ({ ...BASE, "it/bblock.json": { extends: base }, ...(own && schemas({ it: own })) });

  it("adds the base's rules, and makes the base a dependency", async () => {
    const { root } = await expectVerdicts(
      extending("test.base", { required: ["n"] }),
      [{ id: 1, n: 1 }],
      [{ n: 1 }, { id: 1 }],
    );
    expect(readJson(root, "build/register.json").bblocks[1].dependsOn).toEqual(["test.base"]);
  });

  it("is the base where the block has no schema", () =>
    expectVerdicts(extending("bblocks://test.base"), [{ id: 1 }], [{}]));

  it("puts the own schema under a path, with its references still leading where they did", async () => {
    const own = {
      required: ["n"],
      properties: { n: { $ref: "#/$defs/N" }, m: { $ref: "#/properties/n" }, next: { $ref: "#" } },
      $defs: { N: { type: "integer" } },
    };
    const inPath = (item) => ({ id: 1, a: { b: [item] } });
    const { root } = await expectVerdicts(
      extending({ itemIdentifier: "test.base", path: "a.b[]" }, own),
      [inPath({ n: 1, m: 2, next: { n: 3 } })],
      [inPath({}), inPath({ n: "1" }), inPath({ n: 1, m: "2" }), inPath({ n: 1, next: {} }), { id: 1, a: { b: {} } }],
    );
    expect((await compare({ root })).blocks.flatMap(({ differences }) => differences)).toEqual([]);
  });

  it("holds for a block that refers to it, by identifier or by path, and leaves a pointer working", () => {
    const properties = { a: ref("mid"), b: { $ref: "../mid/schema.yaml" }, c: ref("mid", "#/properties/n") };
    const mid = { properties: { n: { type: "integer" } } };
    const sources = { ...BASE, "mid/bblock.json": { extends: "test.base" }, ...schemas({ mid, it: { properties } }) };
    return expectVerdicts(sources, [{ a: { id: 1 }, b: { id: 1 }, c: 1 }], [{ a: {} }, { b: {} }, { c: "1" }]);
  });

  it("shows a fault on its own line, in either file", async () => {
    const root = makeRegister({
      "it/bblock.json": '{\n  "extends": {"itemIdentifier": "test.none", "path": "a"}\n}',
      "it/schema.yaml": "type: object\nitems:\n  $ref: gone.yaml\n",
    });
    const { diagnostics } = await build({ root }).catch((thrown) => thrown);
    expect(diagnostics.map(({ file, line }) => `${file}:${line}`).sort()).toEqual([
      "_sources/it/bblock.json:2",
      "_sources/it/schema.yaml:3",
    ]);
  });

  it.each([
    [7, "invalid-metadata"],
    [{ itemIdentifier: "test.base", path: "a..b" }, "invalid-metadata"],
    ["test.it", "ref-loop"],
  ])("refuses %j", async (base, code) => {
    const root = makeRegister(extending(base, { type: "object" }));
    await expect(build({ root })).rejects.toMatchObject({ diagnostics: [{ code, file: "_sources/it/bblock.json" }] });
  });

  it("is audited as its file is written", async () => {
    const root = makeRegister(
      extending("test.base", "properties:\n  a: {minLenght: 1}\n  b: {$ref: '#/properties/a'}\n"),
    );
    await build({ root });
    const { diagnostics } = await audit({ root });
    const found = diagnostics.filter(({ file, severity }) => /it.*[sS]chema/.test(file) && severity !== "info");
    expect(found.map(({ file, line }) => `${file}:${line}`)).toEqual([`${join("_sources/it/schema.yaml")}:2`]);
  });
});

describe("extensionPoints", () => {
  const [GOOD, PLAIN] = [{ i: 1, k: 1 }, { i: 1 }];
  const extending = (base, more = {}) => ({
    ...schemas({ base, item: { type: "object", required: ["i"] }, strict: { required: ["k"] }, ...more }),
    "it/bblock.json": {
      extensionPoints: { baseBuildingBlock: "test.base", extensions: { "test.item": "test.strict" } },
    },
  });
  const ITEM = ref("item");

  it.each([
    ["a list", { required: ["all"], properties: { all: { items: ITEM } } }, [{ all: [GOOD] }], [{ all: [PLAIN] }, {}]],
    ["one branch of a union", { oneOf: [{ type: "string" }, ITEM] }, ["a", GOOD], [PLAIN, 1]],
    [
      "a property of one branch",
      { oneOf: [{ required: ["a"], properties: { a: ITEM } }, { required: ["b"] }] },
      [{ a: GOOD }, { b: 1 }],
      [{ a: PLAIN }],
    ],
    [
      "the other properties",
      { properties: { n: true }, additionalProperties: ITEM },
      [{ n: PLAIN, a: GOOD }],
      [{ a: PLAIN }],
    ],
    [
      "the unevaluated properties",
      { allOf: [{ properties: { n: true } }], unevaluatedProperties: ITEM },
      [{ n: PLAIN, a: GOOD }],
      [{ a: PLAIN }],
    ],
    ["the rest of a tuple", { prefixItems: [{ type: "object" }], items: ITEM }, [[PLAIN, GOOD]], [[PLAIN, PLAIN]]],
    ["what a list contains", { contains: ITEM }, [[1, PLAIN, GOOD]], [[1, PLAIN]]],
    [
      "a conditional",
      { if: { required: ["on"] }, then: { properties: { a: ITEM } } },
      [{ a: PLAIN }, { on: 1, a: GOOD }],
      [{ on: 1, a: PLAIN }],
    ],
    [
      "a recursive base, at any depth",
      { properties: { a: ITEM, next: { $ref: "#" } } },
      [{ next: { next: { a: GOOD } } }],
      [{ next: { next: { a: PLAIN } } }],
    ],
    [
      "a base that refers to the extended block",
      { properties: { a: ITEM, more: ref("it") } },
      [{ more: { a: GOOD } }],
      [{ more: { a: PLAIN } }],
    ],
  ])("specialises %s", (_, base, valid, invalid) => expectVerdicts(extending(base), valid, invalid));

  it("follows other files, and aliases on either side", () => {
    const sources = extending(
      { properties: { a: ref("alias"), b: ref("real"), c: ref("list") } },
      { alias: ITEM, item: { title: "Item", allOf: [ref("real")] }, real: { required: ["i"] }, list: { items: ITEM } },
    );
    return expectVerdicts(sources, [{ a: GOOD, b: GOOD, c: [GOOD] }], [{ a: PLAIN }, { b: PLAIN }, { c: [PLAIN] }]);
  });

  it("says where an extension, or the block's own schema, has no effect", async () => {
    const { diagnostics } = await build({
      root: makeRegister(extending({ type: "object" }, { it: { required: ["x"] } })),
    });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining("replaces the block's own schema"),
      expect.stringContaining("never refers to test.item"),
    ]);
  });

  it("only declares on an OpenAPI base", async () => {
    const { "base/schema.yaml": _, ...sources } = extending({});
    const root = makeRegister({ ...sources, "base/bblock.json": {}, "base/openapi.yaml": "openapi: 3.1.0\n" });
    expect(await build({ root })).toMatchObject({ blocks: ["item", "strict"], diagnostics: [] });
    expect(readJson(root, "build/register.json").bblocks[1].dependsOn).toEqual([
      "test.base",
      "test.item",
      "test.strict",
    ]);
  });
});

it("x-bblocks-ref replaces the $ref beside it", async () => {
  const own = { properties: { a: { $ref: "https://example.org/never-read", "x-bblocks-ref": "bblocks://test.base" } } };
  const { root } = await expectVerdicts(
    schemas({ base: { required: ["id"] }, it: own }),
    [{ a: { id: 1 } }],
    [{ a: {} }],
  );
  expect((await compare({ root })).blocks.flatMap(({ differences }) => differences)).toEqual([]);
});

it("kit.nullable reads files without a dialect as OpenAPI 3.0 does, in every output", async () => {
  const own = { type: "number", nullable: true, minimum: 0, exclusiveMinimum: true };
  const { diagnostics } = await expectVerdicts(schemas({ it: own }), [null, 1], [0, "a"], "kit: {nullable: true}");
  expect(diagnostics).toEqual([]);
});
