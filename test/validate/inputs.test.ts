import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { encodeText } from "../../src/source/encoding.js";
import { codesOf } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, writeTree } from "../support/folders.js";

const SOURCES = {
  "count/schema.yaml": "type: object\nproperties:\n  total: {type: integer}",
  "any/schema.yaml": "{}",
  "none/schema.yaml": "not: {}",
};
const run = (options) => validateRecords({ root: makeRegister(SOURCES), profile: "count", ...options });
const inFile = (name, content, options) => run({ files: [join(writeTree({ [name]: content }), name)], ...options });
/** For each record, its line and its faults' places. */
const brief = ({ records }) =>
  records.map(({ line, diagnostics }) =>
    [line, ...diagnostics.map((it) => `${it.code} ${it.line}:${it.column}`)].join(" ").trim(),
  );
const inPieces = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));

describe("--each", () => {
  const each = async (text) => brief(await run({ files: ["-"], stdin: [text], each: true }));

  it("finds each item at its place, in any encoding and however the stream is cut", async () => {
    const root = makeRegister(SOURCES);
    const text = fc.string({ unit: fc.constantFrom(...'"\\[]{},ø😀\n') });
    const items = fc.array(fc.oneof(text, fc.dictionary(text, fc.array(text)), fc.jsonValue()), { minLength: 1 });
    const layout = fc.constantFrom(",", ",\r\n  ", "\n,", "\r,\t");
    const name = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le");
    await fc.assert(
      fc.asyncProperty(items, layout, name, fc.integer({ min: 1, max: 40 }), async (values, comma, name, size) => {
        const texts = values.map((it) => JSON.stringify(it));
        const bytes = encodeText(` [${texts.join(comma)}]\n`, { name, markLength: 1 });
        const { records } = await validateRecords({
          root,
          profile: "none",
          files: ["-"],
          stdin: inPieces(bytes, size),
          each: true,
        });
        const expected = texts.map((_, index) => {
          const before = ` [${[...texts.slice(0, index), ""].join(comma)}`.split(/\r\n|\r|\n/);
          const place = { line: before.length, column: before.at(-1).length + 1 };
          return { index, line: place.line, diagnostics: [{ code: "schema-violation", ...place }] };
        });
        expect(records).toMatchObject(expected);
      }),
      { seed: 2, numRuns: 80 },
    );
  });

  it.each([
    ["a fault deep in an item", '[{},\n {"a": 1,\n  "total": "x"}]', ["1", "2 schema-violation 3:12"]],
    ["a broken item, and goes on", '[{"a": nope},\n{}]', ["1 syntax 1:8", "2"]],
    ["a missing comma", "[{} {},\n{}]", ["1 syntax 1:5", "2"]],
    ["a trailing comma", "[{},]", ["1", "1 syntax 1:5"]],
    ["an end that is cut off after an item", "[{},\n{}", ["1", "2", "2 syntax 2:3"]],
    ["or in one", '[{},\n{"a": 1', ["1", "2 syntax 2:8"]],
    ["text after the array", "[{}]\nError", ["1", "2 syntax 2:1"]],
    ["the items of a second array", "[{}]\n[{}]", ["1", "2"]],
    ["records that are in no array", "{}\n{}", ["1", "2"]],
  ])("reports %s", async (_, text, expected) => expect(await each(text)).toEqual(expected));

  it("takes the items of a YAML list", async () => {
    const result = await inFile("a.yaml", "- total: 1\n- total: 1\n  total: x\n", { each: true });
    expect(brief(result)).toEqual(["1", "2 duplicate-key 3:3 schema-violation 3:10"]);
  });

  it.each([
    ["count", "schema-violation"],
    [undefined, "no-profile"],
  ])("is the hint for an array, and a large one is not read (profile %s)", async (profile, code) => {
    function* endless() {
      yield "\n[";
      for (;;) yield "{},".repeat(10_000);
    }
    for (const stdin of [["\n[{}]"], endless()]) {
      const { records } = await run({ files: ["-"], stdin, profile });
      const diagnostics = [{ code, line: 2, hint: expect.stringContaining("--each") }];
      expect(records).toMatchObject([{ profile: profile ?? null, valid: false, diagnostics }]);
    }
  });

  it("is not needed where the block takes an array", async () => {
    expect(await inFile("a.json", `[${"{},".repeat(100_000)}{}]`, { profile: "any" })).toMatchObject({ valid: 1 });
  });
});

it.each([
  ["several documents", "total: 1\n---\ntotal: many\n", ["1", "2 schema-violation 3:8"]],
  ["one", "# a note\n---\ntotal: x\n---\n", ["schema-violation 3:8"]],
  ["a broken one", "a: [\n--- {total: x}\n", ["1 syntax 1:5", "2 schema-violation 2:13"]],
  ["ends and directives", "%YAML 1.2\n---\na: |\n  ---\n...\n%YAML 1.2\n---\na: 1\n...\n# bye", ["1", "6"]],
  ["empty ones", "---\n---\na: 1\n---\n# none\n---\na: 1", ["2", "6"]],
])("reads YAML with %s", async (_, text, expected) => expect(brief(await inFile("a.yaml", text))).toEqual(expected));

describe("gzip", () => {
  const packed = gzipSync('{}\n{"total": "x"}\n');

  it("is known by its bytes, and the rest of the name tells the format", async () => {
    const expected = ["1", "2 schema-violation 2:11"];
    expect(brief(await run({ dir: writeTree({ "a.jsonl.gz": packed }) }))).toEqual(expected);
    expect(brief(await run({ files: ["-"], stdin: inPieces(packed, 1) }))).toEqual(expected);
    expect(brief(await inFile("a.yml.gz", gzipSync("a: 1\n---\na: 2")))).toEqual(["1", "2"]);
  });

  it("that is cut short is an error, though its records pass", async () => {
    const { diagnostics, invalid } = await inFile("a.jsonl.gz", gzipSync("{}\n".repeat(1000)).subarray(0, -6));
    expect(diagnostics).toMatchObject([{ code: "file-unreadable", message: expect.stringContaining("cut short") }]);
    expect(invalid).toBe(1);
  });
});

it.each([
  ["a.jsonl", ""],
  ["a.ndjson", "\ufeff\r\n \n"],
  ["a.jsonl.gz", gzipSync("")],
  ["a.yaml", "# nothing\n---\n"],
  ["a.json", "[ ]"],
  ["a.yaml", "[]"],
])("a %s with no record fails, even where anything would pass", async (name, content) => {
  const { records } = await inFile(name, content, { profile: "any", each: true });
  expect(records).toMatchObject([{ valid: false, diagnostics: [{ code: "no-records" }] }]);
});

it("says that an indented array is no JSON Lines", async () => {
  const { records } = await inFile("all.jsonl", "[\n  {},\n  {}\n]\n", { profile: "any" });
  expect(records[0].diagnostics).toMatchObject([{ code: "syntax", line: 1, hint: expect.stringContaining("--each") }]);
});

it("counts what a folder holds beside records", async () => {
  const dir = writeTree({ "a.json": {}, "b.XML": "", "deep/c.xml.gz": "", "d.yaml": "", ".git/e.json": "" });
  const { valid, diagnostics } = await run({ dir });
  expect(valid).toBe(1);
  expect(diagnostics).toMatchObject([
    { code: "files-skipped", message: "4 entries skipped: 2 .xml, 1 hidden and 1 .yaml" },
  ]);
});

it("expands file patterns, but not the name of a file that exists", async () => {
  const cwd = writeTree({
    "in (1)/b.json": {},
    "in (1)/a.json": {},
    "in (1)/deep/c.yaml": "{}",
    "[x].json": {},
    "x.json": {},
  });
  const args = ["in (1)/*.json", "**/*.{yaml,yml}", "[x].json", join(cwd, "x.js?n"), "in (1)/de*"];
  const { stdout } = await runCli(["validate", "-C", makeRegister(SOURCES), "-p", "count", ...args], { cwd });
  const files = ["in (1)/a.json", "in (1)/b.json", "in (1)/deep/c.yaml", "[x].json", join(cwd, "x.json")];
  expect(stdout).toBe(`${files.map((file) => `PASS ${file} (count)\n`).join("")}5 records: 5 valid, 0 invalid\n`);
  expect(codesOf((await run({ files: [join(cwd, "*.jsonl")] })).diagnostics)).toEqual(["file-missing"]);
});
