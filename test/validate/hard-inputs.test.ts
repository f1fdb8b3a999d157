import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { validateExamples, validateRecords } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, writeTree } from "../support/folders.js";

const root = makeRegister({ "b/schema.yaml": { properties: { name: { type: "string" } } } });
const check = (stdin) => validateRecords({ root, profile: "b", files: ["-"], stdin });

describe("gzip with padding", () => {
  const [good, bad] = ['{"name": "a"}\n', '{"name": 1}\n'].map((it) => gzipSync(it));
  const zeros = Buffer.alloc(9);
  const inChunks = (bytes, size) =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));

  it.each([1, 7, good.length, good.length + 9, 1000])("gives every member, in chunks of %i bytes", async (size) => {
    const { records, diagnostics } = await check(
      inChunks(Buffer.concat([good, zeros, good, bad, zeros, bad, zeros]), size),
    );
    expect([records.map(({ valid }) => valid), diagnostics]).toEqual([[true, true, false, false], []]);
  });

  it("is refused where other text follows", async () => {
    const { diagnostics } = await check([good, zeros, Buffer.from('{"name": 1}\n')]);
    expect(diagnostics).toMatchObject([{ code: "file-unreadable" }]);
  });
});

it.each([
  ["a.xlsx", Buffer.from("PK\x03\x04\x14\0\0\0\xff", "latin1"), /a workbook/],
  ["a.json", Buffer.from("PK\x03\x04\x14\0xl/workbook.xml", "latin1"), /a workbook/],
  ["a.xls", Buffer.from("\xd0\xcf\x11\xe0\xa1\xb1", "latin1"), /a workbook/],
  ["a.csv", "name\nAda\n", /CSV/],
  ["a.txt", '"name";size\n"A;da";1\n', /CSV/],
  ["a.json", Buffer.from("\x89PNG\r\n\x1a\n\0\0", "latin1"), /binary data/],
])("says what %s is, and prints none of it", async (name, content, message) => {
  const { records } = await validateRecords({ root, files: [`${writeTree({ [name]: content })}/${name}`] });
  expect(records).toMatchObject([
    { valid: false, diagnostics: [{ code: "not-a-record", message: expect.stringMatching(message) }] },
  ]);
  expect(records[0].diagnostics[0].excerpt).toBeUndefined();
});

describe("a record with very many faults", () => {
  const AMOUNT = 400_000;
  const ones = Array(AMOUNT).fill(1);
  const strings = { items: { type: "string" } };

  it.each([
    ["items", strings, ones, `${AMOUNT - 100} other values`],
    ["arrays in arrays", { items: strings }, Array(800).fill(Array(500).fill(1)), "other values"],
    ["unevaluatedItems", { contains: { const: 2 }, unevaluatedItems: false }, ones, "other values"],
    ["a union", { items: { anyOf: [{ type: "string" }, { type: "null" }] } }, ones, "other values"],
    [
      "a union of references",
      {
        items: { anyOf: [..."abcdef"].map((name) => ({ $ref: `#/$defs/${name}` })) },
        $defs: Object.fromEntries([..."abcdef"].map((name) => [name, { required: [name] }])),
      },
      ones.map(() => ({})),
      "other values",
    ],
    ["one fault at the end", strings, [...ones.map(String), 1], `/${AMOUNT}: expected a string`],
  ])("fits a small heap: %s", async (_, schema, record, said) => {
    const args = ["validate", "-", "-p", "b", "-C", makeRegister({ "b/schema.yaml": { type: "array", ...schema } })];
    const { code, stderr } = await runCli(args, {
      input: JSON.stringify(record),
      nodeFlags: ["--max-old-space-size=80"],
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining(said)]);
  });
});

it("lists 100 duplicate keys, and counts the rest", async () => {
  const { records } = await check([`{${Array(5000).fill('"a": 1').join(", ")}}`]);
  const { diagnostics } = records[0];
  expect([diagnostics.length, diagnostics.at(-1).message]).toEqual([
    101,
    "there are 4899 more duplicate keys than these 100",
  ]);
});

it("checks a file once for each listing that says something else of it", async () => {
  const snippet = { language: "json", ref: "bad.json" };
  const { results } = await validateExamples({
    root: makeRegister({
      "b/schema.yaml": { required: ["name"] },
      "b/bad.json": {},
      "b/examples.yaml": [{ snippets: [{ ...snippet, "require-fail": true }] }, { snippets: [snippet] }],
      "b/tests.yaml": [{ ref: "bad.json", "require-fail": true }],
    }),
  });
  expect(results.map(({ name, passed }) => [name, passed])).toEqual([
    ["bad.json", true],
    ["bad.json (example 2, snippet 1)", false],
    ["bad.json (as a test)", true],
  ]);
});
