import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { validateExamples } from "../../src/index.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText } from "../support/folders.js";

const SHAPES = `${PREFIXES}[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:minCount 1 .`;
const SOURCES = {
  "a/schema.yaml": "items: {type: string}",
  "a/example.json": ["x", 1],
  "b/context.jsonld": CONTEXT,
  "b/bblock.json": {},
  "b/rules.shacl": SHAPES,
  "b/example.json": { "@type": "ex:Thing" },
  "c/schema.yaml": "$ref: gone.yaml",
};

async function recorded() {
  const root = makeRegister(SOURCES);
  const baseline = join(root, "examples-baseline.json");
  await validateExamples({ root, updateBaseline: true });
  const write = (file, text) => writeFileSync(join(root, "_sources", file), text);
  const compare = async (options = {}) => {
    const { known, added, gone } = (await validateExamples({ root, baseline, ...options })).baseline;
    return {
      known: known.length,
      added: added.map(({ pointer, code }) => pointer ?? code),
      gone: gone.map(({ block }) => block),
    };
  };
  return { root, baseline, write, compare };
}

describe("a baseline", () => {
  it("knows its faults when lines and list items move, and holds no path of this machine", async () => {
    const { root, baseline, write, compare } = await recorded();
    const before = readText(baseline);
    write("a/example.json", '\n\n["w", "x",\n1]');
    write("b/rules.shacl", `\n\n${SHAPES}`);
    write("c/schema.yaml", "title: C\n$ref: gone.yaml");
    expect(await compare({ updateBaseline: true })).toEqual({ known: 3, added: [], gone: [] });
    expect([readText(baseline), readJson(baseline).baseline, before.includes(root)]).toEqual([before, 1, false]);
  });

  it("finds a second fault like a known one, and one that has gone", async () => {
    const { write, compare } = await recorded();
    write("a/example.json", "[1, 1]");
    write("b/example.json", '{"@type": "ex:Thing", "ex:p": 1}');
    expect(await compare()).toEqual({ known: 2, added: ["/1"], gone: ["b"] });
  });

  it("neither calls gone nor forgets what a run has not looked for", async () => {
    const { baseline, write, compare } = await recorded();
    const before = readText(baseline);
    expect(await compare({ filter: "a", updateBaseline: true })).toEqual({ known: 1, added: [], gone: [] });
    expect(await compare({ shacl: false, updateBaseline: true })).toEqual({ known: 2, added: [], gone: [] });
    expect(readText(baseline)).toBe(before);
    write("a/example.json", "[");
    expect(await compare()).toEqual({ known: 2, added: ["syntax"], gone: [] });
  });

  it("fails the command only for new faults", async () => {
    const { root, write } = await recorded();
    const run = () => runCli(["examples", "--baseline", "examples-baseline.json"], { cwd: root });
    expect(await run()).toMatchObject({
      code: 0,
      stderr: "",
      stdout: expect.stringContaining("3 known faults, 0 new, 0 gone"),
    });
    write("a/example.json", "[true]");
    const { code, stdout, stderr } = await run();
    expect([code, stdout.match(/^(FAIL|GONE) \S+/gm), stderr.match(/ error /g).length]).toEqual([
      1,
      ["FAIL a/example.json", "GONE _sources/a/example.json:"],
      1,
    ]);
  });

  it.each([
    [undefined, false, "does not exist"],
    ['{"name": "my package"}', true, "is no baseline"],
    ['{"baseline": 2, "faults": []}', true, "has version 2"],
    ['{"baseline": 1, "faults": [\n{"block": "a"}]}', false, "known.json:2: expected the texts"],
  ])("refuses %s, and leaves it", async (text, updateBaseline, words) => {
    const root = makeRegister(SOURCES);
    const baseline = join(root, "known.json");
    if (text) writeFileSync(baseline, text);
    await expect(validateExamples({ root, baseline, updateBaseline })).rejects.toThrow(words);
    if (text) expect(readText(baseline)).toBe(text);
  });
});
