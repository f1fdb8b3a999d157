// Nothing here is timed. The long inputs take a moment in linear time, and many minutes in quadratic time.
import { describe, expect, it } from "vitest";
import { findDuplicates } from "../../src/instance/assertions.js";
import { parseNumber } from "../../src/json/exact-number.js";
import { stringifyJson } from "../../src/json/stringify.js";
import { Random } from "../../src/reason/random.js";
import { startCli } from "../support/cli.js";
import { makeRegister, temporaryFolder, writeTree } from "../support/folders.js";
import { damaged, FORMATS, outcomeOf } from "./damaged-texts.js";

const SEEDS = Number(process.env.BBLOCKS_FUZZ_SEEDS ?? 300);
const LONG = 1_000_000;
const { json, yaml } = FORMATS;

it.each(Object.keys(FORMATS))("damaged %s is read, or refused with its place", async (name) => {
  const folder = temporaryFolder();
  let refused = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const text = damaged(FORMATS[name], new Random(seed), seed % 20 === 0 ? 3000 : 1);
    const { isRefused, diagnostics } = await outcomeOf(FORMATS[name], text, folder);
    if (!isRefused) continue;
    refused++;
    // The library that reads RDF/XML gives no lines.
    const place = { file: "input", ...(name !== "rdf/xml" && { line: expect.any(Number) }) };
    expect(diagnostics[0], `seed ${seed}`).toMatchObject({ severity: "error", ...place });
  }
  expect(Math.min(refused, SEEDS - refused)).toBeGreaterThan(0);
});

it("damaged JSON is read as JSON.parse reads it, but for trailing commas", async () => {
  const parsed = (text) => {
    try {
      return JSON.parse(text);
    } catch {
      return undefined;
    }
  };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const text = damaged(json, new Random(seed));
    const { value, isRefused, diagnostics } = await outcomeOf(json, text);
    const isStrict = !isRefused && !diagnostics.some(({ message }) => message.includes("trailing comma"));
    expect(isStrict ? JSON.parse(stringifyJson(value)) : undefined, `seed ${seed}`).toEqual(parsed(text));
  }
});

const doubling = (name) =>
  `${name}: [&${name}0 [1], ${Array.from({ length: 50 }, (_, at) => `&${name}${at + 1} [*${name}${at}, *${name}${at}]`)}]\n`;
const ENTITIES = Array.from({ length: 40 }, (_, at) => `<!ENTITY e${at + 1} "&e${at};&e${at};">`).join("");

it.each([
  ["a: [1, {b: c}]\na: [1, {b: c}]", "warning"],
  ["a: {b: 1, c: 2}\na: {c: 2, b: 1}", "warning"],
  ["a: [1, {b: c}]\na: [1, {b: d}]", "error"],
  ["a: []\na: {}", "error"],
  ["a: &x [*x]\na: &y [*y]\na: 1", "error"],
])("a repeated key in %j is a(n) %s", async (text, severity) => {
  expect((await outcomeOf(yaml, text)).diagnostics[0]).toMatchObject({ code: "duplicate-key", severity });
});

describe("a long run", () => {
  it.each([
    ["of blank lines in YAML", yaml, `a: 1${"\n".repeat(LONG)}b: 2`],
    ["of empty items in YAML", yaml, "-\n".repeat(LONG / 4)],
    ["of blank lines before a fault in YAML", yaml, `a: 1${"\n".repeat(LONG)}]`, "input:1000001:1 error syntax"],
    ["of spaces in a repeated key", json, `{${Array(2).fill(`"a${" ".repeat(LONG)}b":1`)}}`, "duplicate key"],
    ["of one key in YAML", yaml, `a: 1 #${"//".repeat(LONG / 20)}\n${"a: 1\n".repeat(50_100)}`, "50000 more duplicate"],
    ["of quotes in an open string", json, `[[1,], "${'\\"'.repeat(LONG)}`, "no closing quote"],
    ["of escapes", json, `[[1,], "${"\\n".repeat(8 * LONG)}"]`, "a trailing comma"],
    [
      "of aliases that a later key replaces",
      yaml,
      `${doubling("a")}${doubling("b")}a: *b50\na: 1\nb: 1`,
      "duplicate key",
    ],
    ["of entities", FORMATS["rdf/xml"], `<!DOCTYPE r [<!ENTITY e0 "a">${ENTITIES}]><r>&e40;</r>`, "limit-exceeded"],
    ["of accents", FORMATS.csv, `a,b\n1,a${"\u0301\u0323".repeat(LONG / 5)}`],
    ["of trailing commas", json, `[${"[1,],".repeat(50_099)}]`, "50000 more trailing commas"],
    ["of digits before two points", json, `[${"1".repeat(LONG)}.1.1]`, "error syntax"],
  ])("%s", async (_, format, text, words) => {
    const { isRefused, printed } = await outcomeOf(format, text, temporaryFolder());
    if (words) expect(printed.some((it) => it.includes(words))).toBe(true);
    else expect(isRefused).toBeUndefined();
  });

  it("of numbers that one double stands for is told apart", () => {
    const numbers = Array.from({ length: 50_000 }, (_, index) => [parseNumber(`${10n ** 30n + BigInt(index)}`)]);
    expect(findDuplicates(numbers)).toBeUndefined();
    expect(findDuplicates([...numbers, [1e30]])).toEqual([0, 50_000]);
    expect(findDuplicates([...numbers, [parseNumber(`1.${"0".repeat(29)}70e30`)]])).toEqual([7, 50_000]);
  });

  it("of spaces stands in a shape's message", async () => {
    const cwd = makeRegister({
      "station/bblock.json": { name: "Station" },
      "station/schema.yaml": "type: object\n",
      "station/context.jsonld": { "@context": { name: "https://example.org/name" } },
      "station/shapes.shacl": `@prefix sh: <http://www.w3.org/ns/shacl#> .
        <https://example.org/Named> a sh:NodeShape ; sh:targetSubjectsOf <https://example.org/name> ;
          sh:sparql [ sh:message "Too long: {?value}" ;
            sh:select "SELECT $this ?value WHERE { $this <https://example.org/name> ?value }" ] .`,
    });
    writeTree({ "record.json": { name: `a${" ".repeat(LONG)}b` } }, cwd);
    const { code, stdout, stderr } = await startCli(["validate", "--shacl", "-p", "station", "record.json"], { cwd })
      .ended;
    expect([code, (stdout + stderr).includes("Too long: a ")]).toEqual([1, true]);
  });
});
