import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { assembleContext, audit, postprocess, upliftRecords, validateExamples } from "../../src/index.js";
import { PREFIXES, told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, writeTree } from "../support/folders.js";

const EX = "http://example.org/";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const VOCAB = { "@vocab": EX };

const blockWith = (context, more = {}) =>
  makeRegister({
    "a/bblock.json": { name: "A", itemClass: "schema" },
    "a/schema.yaml": { type: "object" },
    "a/context.jsonld": { "@context": context },
    ...more,
  });

/** N-Quads with `ex:` and `xsd:` for their namespaces, and `_` for any blank node. */
async function read(record, context = VOCAB, { format = "nquads", ...sources } = {}) {
  const root = writeTree({ "r.json": record }, blockWith(context, sources));
  const { text, diagnostics } = await upliftRecords({ root, files: [join(root, "r.json")], profile: "a", format });
  const short = text.replaceAll(EX, "ex:").replaceAll(XSD, "xsd:").replace(/_:\w+/g, "_");
  const lines = short.replace(/[<>]| \.$/gm, "").split("\n");
  return { lines: lines.filter(Boolean).sort(), said: diagnostics.filter(({ code }) => code !== "no-context") };
}

const warningAt = (pointer, message) => [{ severity: "warning", pointer, message: expect.stringMatching(message) }];

describe("a name such as @iot.id", () => {
  const terms = { "@iot.id": "@id", "@iot.selfLink": { "@id": `${EX}self`, "@type": "@id" } };
  const record = { "@iot.id": `${EX}t`, "@iot.selfLink": `${EX}u` };
  const expected = { lines: ["ex:t ex:self ex:u"], said: [] };

  it("is a term of a record's context", async () => {
    expect(await read({ "@context": terms, ...record })).toEqual(expected);
  });

  it("is a term of a block, whether its schema names it or not, and inside a property", async () => {
    const schema = { properties: { "@iot.id": {}, "@iot.selfLink": {} } };
    expect(await read(record, terms)).toEqual(expected);
    expect(await read(record, terms, { "a/schema.yaml": schema })).toEqual(expected);
    const sources = {
      "a/schema.yaml": { properties: { thing: { $ref: "../b/schema.yaml" } } },
      "b/schema.yaml": schema,
      "b/context.jsonld": { "@context": terms },
    };
    const { lines } = await read({ thing: record }, { thing: `${EX}thing` }, sources);
    expect(lines).toEqual(["_ ex:thing ex:t", ...expected.lines]);
  });
});

describe("a record that other processors read otherwise", () => {
  it.each([
    [
      { "@value": "1931", "@type": `${XSD}gYear`, "@language": "en" },
      ['_ ex:p "1931"@en'],
      "/p/@type",
      /datatype.*refuse/,
    ],
    [{ "@value": 40, "@language": "en" }, ['_ ex:p "40"^^xsd:integer'], "/p/@value", /language "en".*refuse/],
    [{ "@value": "Weir", "@language": "British English" }, [], "/p/@value", /no language tag/],
    [{ "@value": "Weir", "@language": "en_GB" }, ['_ ex:p "Weir"@en-gb'], "/p/@value", /no language tag/],
    [{ "@set": ["a"], note: "b" }, ['_ ex:p "a"'], "/p/note", /beside a @list or a @set.*refuse/],
    [{ "@id": 7 }, ["_ ex:p file:///7"], "/p/@id", /read as text.*refuse/],
    [{ "@type": [null] }, ["_ ex:p _"], "/p/@type", /read as nothing.*refuse/],
    [{ "@nest": [[{ q: "a" }]] }, ["_ ex:p _", '_ ex:q "a"'], "/p/@nest", /read as its items.*refuse/],
    [
      { "@context": { m: { "@container": "@id" } }, m: { k: "a" } },
      ['_ ex:m "a"', "_ ex:p _"],
      "/p/m/k",
      /holds a literal/,
    ],
    [{ "@nest": null }, ["_ ex:p _"], "/p/@nest", /read as nothing.*refuse/],
    [{ "@id": "_:a", "@nest": { "@id": "_:a" } }, ["_ ex:p _"], "/p/@nest/@id", /repeats the @id.*refuse/],
    [{ "@id": `${EX}a|b` }, ["_ ex:p ex:a%7Cb"], "/p/@id", /is kept/],
    [{ "@value": 9.9, "@type": `${XSD}decimal` }, ['_ ex:p "9.9"^^xsd:decimal'], "/p/@value", /9\.9E0/],
  ])("is read with a warning: %j", async (p, lines, pointer, message) => {
    expect(await read({ p })).toMatchObject({ lines, said: warningAt(pointer, message) });
  });

  it("loses a key beside a @list, and says so", async () => {
    expect((await read({ p: { "@list": ["dig"], note: "b" } })).said).toMatchObject(warningAt("/p/note", /beside/));
  });

  it("keeps a protected term, with a warning at the second definition", async () => {
    const context = [{ "@protected": true, h: `${EX}height` }, { h: `${EX}depth` }];
    expect(await read({ "@context": context, h: "4" })).toMatchObject({
      lines: ['_ ex:height "4"'],
      said: warningAt("/@context/1/h", /protected.*refuse/),
    });
  });

  it("may not redefine a term that its block protects", async () => {
    const { said } = await read({ "@context": { h: `${EX}depth` } }, { h: { "@id": `${EX}h`, "@protected": true } });
    expect(said).toMatchObject(warningAt("/@context/h", /protected/));
  });

  it("is told of a prefix that only rdflib takes for one, where it is used", async () => {
    const context = { o: { "@id": `${EX}o/` } };
    expect((await read({ "@context": context, p: 1 })).said).toEqual([]);
    expect((await read({ "@context": context, "o:p": 1 })).said).toMatchObject(warningAt("/@context/o", /prefix/));
  });

  it("gets one warning for a fault that it repeats", async () => {
    const { said } = await read({ p: [{ "@id": 1 }, { "@id": 2 }, { "@id": 3 }] });
    expect(said).toMatchObject([{ pointer: "/p/0/@id", hint: "so too in 2 more places" }]);
  });

  it("gets its own line, though an earlier record had the same context", async () => {
    const line = JSON.stringify({ "@context": { p: { "@id": `${EX}p`, "@typ": "@id" } }, p: 1 });
    const root = writeTree({ "r.jsonl": `${line}\n${line}\n` }, blockWith(VOCAB));
    const { diagnostics } = await upliftRecords({ root, files: [join(root, "r.jsonl")], profile: "a" });
    expect(told(diagnostics)).toEqual(["warning invalid-context r.jsonl:1", "warning invalid-context r.jsonl:2"]);
  });
});

it("two records that name a context by one relative address each get the file beside them", async () => {
  const record = { "@context": "c.jsonld", "@id": `${EX}s`, p: "x" };
  const files = (name) => ({ [`${name}/r.json`]: record, [`${name}/c.jsonld`]: { "@context": { p: EX + name } } });
  const root = writeTree({ ...files("one"), ...files("two") }, blockWith(VOCAB));
  const paths = ["one", "two"].map((name) => join(root, name, "r.json"));
  const { text } = await upliftRecords({ root, files: paths, profile: "a", format: "nquads" });
  expect(text).toBe(`<${EX}s> <${EX}one> "x" .\n<${EX}s> <${EX}two> "x" .\n`);
});

describe("a @graph without an @id", () => {
  const record = { "@id": `${EX}review`, disputes: { "@graph": { "@id": `${EX}weir`, height: "40" } } };

  it("is a graph of its own", async () => {
    expect(await read(record)).toEqual({ lines: ["ex:review ex:disputes _", 'ex:weir ex:height "40" _'], said: [] });
  });

  it("stays in Turtle, as in the pipeline, with a warning", async () => {
    const { lines, said } = await read(record, VOCAB, { format: "turtle" });
    expect([lines, said]).toMatchObject([expect.arrayContaining(['ex:weir ex:height "40"']), warningAt("", /merges/)]);
  });

  it("reaches a frame as a graph", async () => {
    const frame = { "@context": VOCAB, "@id": `${EX}review`, disputes: { "@graph": {} } };
    const transform = { id: "f", type: "jsonld-frame", inputs: { mediaTypes: ["application/ld+json"] } };
    const root = blockWith(VOCAB, {
      "a/examples.yaml": { examples: [{ snippets: [{ language: "json", code: JSON.stringify(record) }] }] },
      "a/transforms.yaml": { transforms: [{ ...transform, code: JSON.stringify(frame) }] },
    });
    const { written } = await postprocess({ root, offline: true });
    const output = written.find((it) => it.endsWith(".f.jsonld"));
    expect(readJson(root, output)).toEqual({ "@context": VOCAB, ...record });
  });
});

describe("a fault in a block's context", () => {
  const TYPOS = `{"@context": {
    "maker": {"@id": "${EX}maker", "@typ": "@id"},
    "steps": {"@id": "${EX}steps", "@container": "@lsit"}
  }}`;
  const ofContexts = (diagnostics) => diagnostics.filter(({ code }) => code === "invalid-context");
  const examples = { "a/example1.json": { maker: "x" }, "a/example2.json": { maker: "y" } };

  it("shows once at its line in context, audit, examples and postprocess", async () => {
    const options = { root: blockWith({}, { "a/context.jsonld": TYPOS, ...examples }), offline: true };
    const runs = [await assembleContext({ ...options, name: "a" }), await validateExamples(options)];
    for (const { diagnostics, results = [] } of [...runs, await audit(options)]) {
      expect(ofContexts([...diagnostics, ...results.flatMap((it) => it.diagnostics)])).toMatchObject([
        { severity: "warning", file: "_sources/a/context.jsonld", line: 2, hint: 'did you mean "@type"?' },
        { severity: "warning", file: "_sources/a/context.jsonld", line: 3, hint: 'did you mean "@list"?' },
      ]);
    }
    const { stderr } = await runCli(["postprocess", "--offline"], { cwd: options.root });
    expect(stderr.match(/context.jsonld:\d/g)).toEqual(["context.jsonld:2", "context.jsonld:3"]);
    const published = readJson(options.root, "build/annotated/a/context.jsonld");
    expect(published).toEqual({ "@context": { maker: `${EX}maker`, steps: `${EX}steps`, "@version": 1.1 } });
  });

  it("shows once where many examples name the file", async () => {
    const example = { "@context": "../shared.jsonld", maker: "x" };
    const root = blockWith(VOCAB, {
      "shared.jsonld": { "@context": { maker: "relative", steps: { "@id": `${EX}steps`, "@typ": "@id" } } },
      "a/context.jsonld": { "@context": { ex: EX } },
      "a/example1.json": example,
      "a/example2.json": example,
    });
    const { results } = await validateExamples({ root, offline: true });
    expect(told(ofContexts(results.flatMap((it) => it.diagnostics))).sort()).toEqual(
      [3, 6].map((line) => `warning invalid-context _sources/shared.jsonld:${line}`),
    );
  });

  const saidOf = async (context, more?) =>
    (await assembleContext({ root: blockWith(context, more), name: "a" })).diagnostics;

  it("shows at the x-jsonld keyword of a schema", async () => {
    const schema = `properties:\n  steps:\n    x-jsonld-id: ${EX}steps\n    x-jsonld-container: "@lsit"\n`;
    expect(told(await saidOf(VOCAB, { "a/schema.yaml": schema }))).toEqual([
      "warning invalid-context _sources/a/schema.yaml:4",
    ]);
  });

  it("is none where another block gives a term its IRI", async () => {
    const context = { link: { "@type": "@id" } };
    const sources = {
      "a/schema.yaml": { allOf: [{ $ref: "../b/schema.yaml" }], properties: { link: {} } },
      "b/schema.yaml": { properties: { link: {} } },
      "b/context.jsonld": { "@context": { link: `${EX}link` } },
    };
    expect(await saidOf(context, sources)).toEqual([]);
    expect(told(ofContexts(await saidOf(context)))).toEqual(["warning invalid-context _sources/a/context.jsonld:3"]);
  });

  const scoped = (context, id = `${EX}p`) => ({ "@id": id, "@context": context });
  it.each([
    ["a scoped null", { p: scoped(null) }, /"@context": null/],
    ["a term defined as {}", { ...VOCAB, q: {} }, /"q": \{\}/],
    ["a default language", [{ "@language": "en" }, VOCAB], /"@language"/],
    ["a scoped language", { p: scoped({ "@language": "en" }) }, /"@language"/],
    ["a chained base", [{ "@base": EX }, { "@base": "sub/" }], /"sub\/"/],
    ["a redefined term", [{ q: { "@id": `${EX}q`, "@type": "@id" } }, { q: `${EX}r` }], /org\/r"/],
    ["nested nests", { q: `${EX}q`, n: scoped({ m: scoped({ q: `${EX}r` }, "@nest") }, "@nest") }, /org\/r"/],
  ])("%s is lost in assembly, with a warning at its line", async (_, context, excerpt) => {
    expect(await saidOf(context, { "a/schema.yaml": { properties: { p: {} } } })).toMatchObject([
      { severity: "warning", message: expect.stringContaining("pipeline"), excerpt: expect.stringMatching(excerpt) },
    ]);
  });

  it("a scoped language that assembly keeps gets no warning", async () => {
    const context = { ...VOCAB, p: scoped({ "@language": "en" }) };
    expect(await read({ p: "x" }, context)).toEqual({ lines: ['_ ex:p "x"@en'], said: [] });
  });
});

it("an @id that is no IRI fails validate --shacl, since no shape sees its node", async () => {
  const shapes = `${PREFIXES}ex:S a sh:NodeShape ; sh:targetClass ex:T ; sh:property [ sh:path ex:n ; sh:minCount 1 ] .`;
  const cwd = writeTree(
    { "r.json": { "@id": `${EX}a `, "@type": "T" } },
    blockWith(VOCAB, { "a/rules.shacl": shapes }),
  );
  const { code, stdout } = await runCli(["validate", "r.json", "-p", "a", "--shacl", "--json"], { cwd });
  const { valid, diagnostics } = JSON.parse(stdout);
  expect([code, valid, diagnostics[0]]).toMatchObject([1, false, { severity: "error", pointer: "/@id", line: 2 }]);
  expect((await runCli(["uplift", "r.json", "-p", "a"], { cwd })).code).toBe(0);
});
