import { existsSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import jsonld from "jsonld";
import { Parser } from "n3";
import { describe, expect, it } from "vitest";
import { upliftRecords } from "../../src/index.js";
import { codesOf, told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, writeTree } from "../support/folders.js";

const EX = "https://example.org/";
const WEIR = { "@id": `${EX}weir`, name: "Weir" };
const WEIR_LINE = `<${EX}weir> <${EX}name> "Weir" .\n`;

function registerWith(records, sources = {}) {
  const root = makeRegister({
    "item/bblock.json": { name: "Item" },
    "item/schema.yaml": { type: "object", required: ["absent"] },
    "item/context.jsonld": { "@context": { ex: EX, name: "ex:name", part: "ex:part" } },
    ...sources,
  });
  return writeTree(records, root);
}

function uplifted(records, options = {}, sources = {}) {
  const root = registerWith(records, sources);
  const files = Object.keys(records).map((name) => join(root, name));
  return upliftRecords({ root, files, profile: "item", format: "nquads", offline: true, ...options });
}

describe("upliftRecords", () => {
  it("reads a record with its block's context, and validates nothing", async () => {
    const expected = { text: WEIR_LINE, uplifted: 1, failed: 0, isIncomplete: false, diagnostics: [] };
    expect(await uplifted({ "a.json": WEIR })).toEqual(expected);
  });

  it("lets the record's own context win, and knows the prefixes of examples.yaml", async () => {
    const record = { "@context": { name: "other:title" }, ...WEIR };
    const sources = { "item/examples.yaml": { prefixes: { other: `${EX}other/` }, examples: [] } };
    expect((await uplifted({ "a.json": record }, {}, sources)).text).toBe(WEIR_LINE.replace("name", "other/title"));
  });

  it("keeps the blank nodes of several records apart, in every format", async () => {
    const records = { "a.jsonl": '{"@id": "_:x", "part": {"@id": "_:x"}}\n'.repeat(2) };
    const textAs = async (format) => (await uplifted(records, { format })).text;
    const ofJsonLd = await jsonld.toRDF(JSON.parse(await textAs("jsonld")), { format: "application/n-quads" });
    for (const text of [await textAs("turtle"), await textAs("nquads"), ofJsonLd]) {
      const quads = new Parser().parse(text);
      expect(quads.map(({ subject, object }) => subject.equals(object))).toEqual([true, true]);
      expect(quads[0].subject.equals(quads[1].subject)).toBe(false);
    }
  });

  it("resolves a relative @id against the base, and refuses a base that is no IRI", async () => {
    const records = { "a.json": { ...WEIR, "@id": "weir" } };
    expect((await uplifted(records, { baseUri: EX })).text).toBe(WEIR_LINE);
    expect((await uplifted(records)).text).toMatch(/^<file:\/\/\/weir>/);
    await expect(uplifted(records, { baseUri: "weirs/" })).rejects.toThrow(/absolute IRI/);
  });

  it("counts the items of a list as records only with `each`", async () => {
    const records = { "a.json": [WEIR, { name: "Sluice" }] };
    expect([(await uplifted(records)).uplifted, (await uplifted(records, { each: true })).uplifted]).toEqual([1, 2]);
  });

  it("goes on after a record that fails, and names its line", async () => {
    const result = await uplifted({ "a.jsonl": `{"name": {"@value": []}}\n{"name":\n${JSON.stringify(WEIR)}\n` });
    expect(result).toMatchObject({ text: WEIR_LINE, uplifted: 1, failed: 2, isIncomplete: false });
    expect(result.diagnostics.map(({ severity, line }) => `${severity} ${line}`)).toEqual(["error 1", "error 2"]);
  });

  it("says what is dropped, and that a record gives nothing", async () => {
    const { diagnostics } = await uplifted({ "a.json": { height: 4 } });
    expect(told(diagnostics)).toEqual(["warning jsonld-dropped a.json:2", "warning no-context a.json:1"]);
  });

  it("hands text and diagnostics to the callbacks, and keeps neither", async () => {
    const [texts, found] = [[], []];
    const result = await upliftRecords({
      root: registerWith({}),
      files: ["-"],
      stdin: Readable.from([Buffer.from(JSON.stringify({ ...WEIR, height: 4 }))]),
      profile: "item",
      format: "nquads",
      onText: (text) => void texts.push(text),
      onDiagnostics: (more) => found.push(...more),
    });
    expect([texts.join(""), codesOf(found)]).toEqual([WEIR_LINE, ["jsonld-dropped"]]);
    expect(result).toMatchObject({ text: "", diagnostics: [] });
  });

  it("runs the block's uplift steps", async () => {
    const steps = { additionalSteps: [{ type: "jq", code: ".name |= ascii_upcase" }] };
    const { text } = await uplifted({ "a.json": WEIR }, {}, { "item/semantic-uplift.yaml": steps });
    expect(text).toBe(WEIR_LINE.replace("Weir", "WEIR"));
  });

  it("keeps a named graph in N-Quads, and says that Turtle lacks it", async () => {
    const records = { "a.json": { "@id": `${EX}g`, "@graph": [WEIR] } };
    expect((await uplifted(records)).text).toBe(WEIR_LINE.replace(" .", ` <${EX}g> .`));
    expect(codesOf((await uplifted(records, { format: "turtle" })).diagnostics)).toEqual(["jsonld-dropped"]);
  });

  it("fetches no context that a record names, and says how to allow it", async () => {
    const records = { "a.json": { "@context": `${EX}context.jsonld` } };
    const { failed, diagnostics } = await uplifted(records);
    expect([failed, diagnostics[0].hint]).toEqual([1, expect.stringContaining("--fetch-contexts")]);
  });
});

describe("bblocks uplift", () => {
  const run = (cwd, ...args) => runCli(["uplift", "--offline", ...args], { cwd });

  it("prints Turtle with the context's prefixes", async () => {
    const { code, stdout, stderr } = await run(registerWith({ "a.json": WEIR }), "a.json", "-p", "item");
    expect([code, stdout, stderr]).toEqual([0, `@prefix ex: <${EX}> .\n\nex:weir ex:name "Weir" .\n`, ""]);
  });

  it("takes the format from the output's name, and writes only once every record has become RDF", async () => {
    const root = registerWith({ "a.json": WEIR, "bad.json": { name: { "@value": {} } } });
    expect((await run(root, "a.json", "bad.json", "-p", "item", "-o", "out.nq")).code).toBe(1);
    expect(existsSync(join(root, "out.nq"))).toBe(false);
    expect((await run(root, "a.json", "-p", "item", "-o", "out.nq")).code).toBe(0);
    expect(readText(root, "out.nq")).toBe(WEIR_LINE);
  });

  it("ends with 2 for a missing file, and for an output that is a record", async () => {
    const root = registerWith({ "a.json": WEIR });
    expect((await run(root, "none.json", "-p", "item")).code).toBe(2);
    const { code, stderr } = await run(root, "a.json", "-p", "item", "-o", "a.json");
    expect([code, stderr]).toEqual([2, expect.stringContaining("would overwrite")]);
    expect(JSON.parse(readText(root, "a.json"))).toEqual(WEIR);
  });
});
