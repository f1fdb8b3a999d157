import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { readText, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";
import {
  blockOf,
  CORE,
  canonical,
  codesIn,
  DECLARES,
  dataset,
  datasetRegister,
  expanded,
  flattened,
  frame,
  SDO,
  TURTLE,
  text,
} from "./support.js";

const EX = "https://example.org/";
const RECORD = dataset({ "schema:keywords": ["rain"] });
const PLAIN = {
  "@context": { "@vocab": SDO, id: "@id", type: "@type" },
  id: `${EX}d`,
  type: "Dataset",
  name: "Rain",
  keywords: "rain",
  subjectOf: { "http://purl.org/dc/terms/conformsTo": { id: CORE } },
};
const one = (id, more = "") => `:${id} a s:Dataset; s:name "Rain"; ${more} ${DECLARES} .\n`;
const TRIPLES = one("d", 's:keywords "rain";');
const script = (value) => `<script type="application/ld+json">${JSON.stringify(value, null, 1)}</script>`;
const SPELLINGS = [
  ["expanded.jsonld", await expanded(RECORD)],
  ["flattened.jsonld", await flattened(RECORD)],
  ["plain.json", PLAIN],
  ["page.html", `<!doctype html><!-- ${script({ a: 1 })} --><script>let a = {};</script>${script(PLAIN)}`],
  ["record.ttl", TURTLE + TRIPLES],
  ["record.nt", await canonical(RECORD)],
  ["record.nq.gz", gzipSync(await canonical(RECORD))],
  ["no-extension", `# A comment\n${TURTLE}${TRIPLES}`],
];
const cli = (files, ...args) => runCli(["-C", datasetRegister(), ...args], { cwd: writeTree(files) });
const validate = async (name, content, options) =>
  (await validateRecords({ root: datasetRegister(), files: [join(writeTree({ [name]: content }), name)], ...options }))
    .records;
const ids = (results) => results.map(({ record }) => record?.["@id"].slice(EX.length));

describe.each(SPELLINGS)("%s", (name, content) => {
  it("gives the record", async () => {
    expect(await frame(name, content)).toEqual([
      { file: expect.any(String), profile: "core", record: RECORD, valid: true, diagnostics: [] },
    ]);
  });

  it.each([undefined, "core"])("gets one short message without --frame (profile %s)", async (profile) => {
    const [{ valid, diagnostics }] = await validate(name, content, { profile });
    expect([valid, diagnostics]).toMatchObject([
      false,
      [{ code: "needs-framing", message: expect.stringMatching(/^.{20,110}--frame`$/) }],
    ]);
  });
});

describe("a fault's line", () => {
  const faulty = dataset({
    "schema:keywords": ["rain", 77],
    "schema:publisher": { "@id": `${EX}lab`, "@type": "schema:Organization" },
  });
  const indented = (value) => JSON.stringify(value, null, 1);

  it.each([
    ["flattened.json", async () => indented(await flattened(faulty))],
    ["expanded.json", async () => indented(await expanded(faulty))],
    [
      "page.html",
      async () => `<html>\n<p>\n${script({ "@id": `${EX}d`, [`${EX}a`]: 1 })}\n${script(await flattened(faulty))}`,
    ],
    ["r.ttl", () => `${TURTLE}${one("d", 's:keywords "rain",\n77;\ns:publisher :lab;')}\n:lab\n a s:Organization .`],
  ])("is in the user's own file: %s", async (name, make) => {
    const content = await make();
    const [{ diagnostics }] = await validate(name, content, { frame: true });
    const from = (pointer) => content.split("\n").slice(diagnostics.find((it) => it.pointer === pointer).line - 1);
    expect(
      from("/schema:keywords/1")
        .slice(0, name === "expanded.json" ? 2 : 1)
        .join(""),
    ).toContain("77");
    expect(from("/schema:publisher").slice(0, 4).join("")).toMatch(/lab.*Organization/);
  });

  it.each([
    ["r.ttl", `${TURTLE}\n:d s:name .`, "syntax", 3],
    ["page.html", '<html>\n<script type="application/ld+json">\n{\n"a" 1}</script>', "syntax", 4],
    ["page.html", "<html><p>Nothing</p>", "no-records", undefined],
    ["r.ttl", TURTLE, "no-records", undefined],
    ["r.rdf", '<?xml version="1.0"?>\n<rdf:RDF/>', "syntax", undefined],
    ["r.ttl", `${TURTLE}\n:d a s:Dataset .`, "no-profile", 3],
  ])("names what cannot be framed in %s", async (name, content, code, line) => {
    const [result] = await frame(name, content);
    expect([result.record, result.valid, codesIn(result), result.diagnostics[0].line]).toEqual([
      null,
      false,
      [code],
      line,
    ]);
  });
});

describe("the records of a graph", () => {
  it("are those that lie inside no other", async () => {
    const results = await frame("r.ttl", TURTLE + one("part") + one("a", "s:hasPart :part;") + one("b"));
    expect(ids(results)).toEqual(["a", "b"]);
    expect(results).toMatchObject([{ line: 3, record: { "schema:hasPart": { "schema:name": "Rain" } } }, { line: 4 }]);
  });

  it("say which part declares a profile and is not checked against it", async () => {
    const [{ valid, diagnostics }] = await frame("r.ttl", TURTLE + one("part") + one("a", "s:hasPart :part;"));
    expect([valid, diagnostics]).toMatchObject([true, [{ severity: "info", code: "not-checked", line: 2 }]]);
  });

  it("include one that another can only refer to", async () => {
    const results = await frame("r.ttl", TURTLE + one("a", "s:license :b;") + one("b", "s:keywords 7;"));
    expect(ids(results)).toEqual(["a", "b"]);
    expect(results.map(codesIn)).toEqual([[], ["schema-violation"]]);
    expect(results[0].record).toEqual(dataset({ "schema:license": [{ "@id": `${EX}b` }] }, "a"));
  });

  it("do not include a part without @id that leads back to its whole", async () => {
    const part = `[ a s:Dataset; s:name "Part"; s:isPartOf :a; ${DECLARES} ]`;
    expect(await frame("r.ttl", TURTLE + one("a", `s:hasPart ${part};`))).toMatchObject([
      { record: { "schema:hasPart": { "schema:name": "Part" } } },
    ]);
  });

  it("refer to each other, and each repeats the nodes that they share", async () => {
    const shared = "s:publisher :lab;";
    const results = await frame(
      "r.ttl",
      `${TURTLE + one("a", `s:citation :b; ${shared}`) + one("b", `s:citation :a; ${shared}`)}:lab a s:Organization; s:name "Lab" .`,
    );
    expect(results.map(({ record }) => [record["schema:citation"], record["schema:publisher"]["schema:name"]])).toEqual(
      [
        [{ "@id": `${EX}b` }, "Lab"],
        [{ "@id": `${EX}a` }, "Lab"],
      ],
    );
  });

  it.each([undefined, "core"])("may be thousands around one catalogue (profile %s)", async (profile) => {
    const all = Array.from(
      { length: 2000 },
      (_, at) => `${one(`d${at}`, "s:includedInDataCatalog :all;")}:all s:dataset :d${at} .\n`,
    );
    const results = await frame("r.ttl", `${TURTLE}:all s:name "All" .\n${all.join("")}`, { profile });
    expect(results.filter(({ valid, diagnostics }) => valid && diagnostics.length === 0)).toHaveLength(2000);
    expect(results[7].record["schema:includedInDataCatalog"]).toEqual({
      "@id": `${EX}all`,
      "schema:name": "All",
      "schema:dataset": { "@id": `${EX}d7` },
    });
  });

  it("do not each repeat a large part that they share", async () => {
    const large = `:big ${Array.from({ length: 1500 }, (_, at) => `s:text "${at}"`).join("; ")} .`;
    const [first, second] = await frame(
      "r.ttl",
      TURTLE + one("a", "s:about :big;") + one("b", "s:about :big;") + large,
    );
    expect(first.record["schema:about"]["schema:text"]).toHaveLength(1500);
    expect([second.record["schema:about"], codesIn(second)]).toEqual([{ "@id": `${EX}big` }, ["frame-unplaced"]]);
  });

  it("each get one of the copies that they added to a shared node", async () => {
    const lab = ':lab a s:Organization; s:name "Lab"; s:contactPoint [ s:email "a@example.org" ] .\n';
    const results = await frame(
      "r.ttl",
      TURTLE + ["a", "b", "c"].map((id) => one(id, "s:publisher :lab;") + lab).join(""),
    );
    expect(results.map(({ record }) => record["schema:publisher"]["schema:contactPoint"])).toEqual(
      Array(3).fill({ "schema:email": "a@example.org" }),
    );
    expect(results.map(codesIn)).toEqual([["frame-changed"], [], []]);
  });

  it("include one that forgot its declaration", async () => {
    const results = await frame("r.ttl", `${TURTLE + one("a")}:b a s:Dataset; s:name "B" .`);
    expect(results.map(codesIn)).toEqual([[], ["no-profile"]]);
  });

  it("may each stand in a named graph, and disagree on a node", async () => {
    const graph = (id) => `:graph-${id} { ${one(id, "s:publisher :lab;")} :lab a s:Organization; s:name "${id}" . }\n`;
    const results = await frame("r.trig", TURTLE + graph("a") + graph("b"));
    expect(results.map(({ valid, record }) => [valid, record["schema:publisher"]["schema:name"]])).toEqual([
      [true, "a"],
      [true, "b"],
    ]);
    expect(results.map(codesIn)).toEqual([["frame-unplaced"], []]);
  });

  it("are found by their class where none declares anything", async () => {
    const options = blockOf({ properties: { "@type": { const: "Person" }, name: text } }, { "@vocab": SDO });
    const people = ':a a s:Person; s:knows :b . :b a s:Person; s:knows :a . :c a s:Person; s:name "C" .';
    const results = await frame("r.ttl", `${TURTLE}:page a s:WebPage; s:mainEntity :c . ${people}`, options);
    expect(ids(results)).toEqual(["a", "c"]);
  });

  it("are one graph in an array, and several with each", async () => {
    const versions = [dataset(), dataset({ "schema:name": "Snow" })];
    expect(await frame("r.json", versions)).toMatchObject([{ valid: false }]);
    expect(await frame("r.json", versions, { each: true })).toMatchObject([
      { index: 0, valid: true },
      { index: 1, valid: true },
    ]);
  });
});

describe("a record in its own spelling", () => {
  it("stays as it is", async () => {
    const record = dataset({ "schema:keywords": [], "schema:provider": [], meaningless: 1 });
    expect((await frame("r.json", record))[0].record).toEqual(record);
  });

  it("gets its terms, if it is plain JSON", async () => {
    const [{ record }] = await frame(
      "r.json",
      { name: "a" },
      blockOf({ properties: { name: text } }, { name: `${SDO}name` }),
    );
    expect(record).toMatchObject({ "@context": { name: `${SDO}name` }, name: "a" });
  });

  it("gets a prefix that it lacks from --fix alone", async () => {
    const lacking = { ...RECORD, "@context": { schema: SDO } };
    expect((await frame("r.json", lacking)).map(codesIn)).toEqual([["schema-violation"]]);
    expect(await frame("r.json", lacking, { fix: true })).toMatchObject([{ valid: true, record: RECORD }]);
  });

  it("keeps every digit", async () => {
    const { stdout } = await cli(
      { "r.ttl": TURTLE + one("d", "s:size 12345678901234567890123;") },
      "frame",
      "r.ttl",
      "--json",
    );
    expect(stdout).toMatch(/^[^\n]*"schema:size": ?12345678901234567890123\b[^\n]*\n$/);
  });
});

describe("a page", () => {
  it.each([
    ["syntax", '<script type="application/ld+json">{"a": 1,}</script>'],
    ["fetch-failed", script({ "@context": "http://127.0.0.1:9/context", name: "Menu" })],
    ["invalid-jsonld", script({ "@context": 7 })],
  ])("keeps its record beside a script that cannot be read: %s", async (code, broken) => {
    const results = await frame("page.html", `<html>\n${broken}\n${script(PLAIN)}`);
    expect(results.map((it) => [it.valid, codesIn(it)])).toEqual([
      [false, [code]],
      [true, []],
    ]);
  });

  it("is read in the encoding that it names, and no other is guessed", async () => {
    const page = (head) => Buffer.from(`<html>${head}${script({ ...PLAIN, name: "Müller" })}`, "latin1");
    expect((await frame("page.html", page('<meta charset="ISO-8859-1">')))[0].record["schema:name"]).toBe("Müller");
    for (const head of ["", "<meta charset=utf-8>", "<meta charset=none>"])
      expect((await frame("page.html", page(head))).map(codesIn)).toEqual([["encoding"]]);
  });
});

describe("nothing is lost in silence", () => {
  it("an @id with a space is kept", async () => {
    const record = { ...PLAIN, "@context": "https://schema.org", id: `${EX}a b`, license: "CC BY 4.0" };
    const [result] = await frame("page.html", script(record));
    expect(result.record).toMatchObject({ "@id": `${EX}a b`, "schema:license": [{ "@id": "CC BY 4.0" }] });
    expect(codesIn(result)).toEqual(["jsonld-nonstandard", "jsonld-nonstandard"]);
  });

  it.each([
    ["page.html", script({ ...PLAIN, name: { "@value": "Rain", "@direction": "rtl" } }), "jsonld-dropped"],
    ["r.ttl", TURTLE + one("d", "<relative> 1;"), "frame-changed"],
    ["r.ttl", TURTLE + one("d", "s:size 1000000000000000000000;"), "frame-changed"],
  ])("what JSON-LD would read otherwise gets a warning: %s %#", async (name, content, code) => {
    expect((await frame(name, content)).map(codesIn)).toEqual([[code]]);
  });
});

describe("a relative @id", () => {
  const relative = ["", "#a", "b/c", "../d", "/e", "?f", "//host/g"];
  const turtle = `${TURTLE}<x> a s:Dataset; s:name "Rain"; ${DECLARES}; s:license ${relative.map((it) => `<${it}>`).join(", ")} .`;

  it("stays relative", async () => {
    const [{ record }] = await frame("r.ttl", turtle);
    expect([record["@id"], record["schema:license"].map((it) => it["@id"])]).toEqual(["x", relative]);
  });

  it("is resolved against --base-uri, or a page's <base>", async () => {
    expect(ids(await frame("r.ttl", turtle, { baseUri: `${EX}a/` }))).toEqual(["a/x"]);
    expect(ids(await frame("r.html", `<base href="${EX}b/">${script({ ...PLAIN, id: "x" })}`))).toEqual(["b/x"]);
  });

  it("is written again where the schema wants that", async () => {
    const options = { ...blockOf({ properties: { id: { pattern: "^\\w+$" } } }, { id: "@id" }), baseUri: EX };
    expect(await frame("r.ttl", `${TURTLE}:x s:name "X" .`, options)).toMatchObject([
      { valid: true, record: { "@context": { "@base": EX }, id: "x" } },
    ]);
  });
});

describe("contexts", () => {
  it("schema.org's needs no network, and its addresses and dates keep their meaning", async () => {
    const page = {
      ...PLAIN,
      "@context": "https://schema.org",
      url: `${EX}p`,
      dateModified: "2020",
      license: `${EX}cc`,
    };
    const [{ record, diagnostics }] = await frame("page.html", script(page));
    expect([diagnostics, record]).toMatchObject([
      [],
      { "schema:url": `${EX}p`, "schema:dateModified": "2020", "schema:license": [{ "@id": `${EX}cc` }] },
    ]);
    expect(await canonical(record)).toContain(`<${SDO}url> <${EX}p>`);
    expect(await canonical(record)).toContain(`"2020"^^<${SDO}Date>`);
  });

  it("the other namespace of schema.org gets one message, and --fix converts it", async () => {
    const https = { ...PLAIN, "@context": { ...PLAIN["@context"], "@vocab": "https://schema.org/" } };
    const [{ diagnostics }] = await frame("r.json", https);
    expect(diagnostics).toMatchObject([
      { code: "other-namespace", message: `the record uses https://schema.org/, and this register uses ${SDO}` },
    ]);
    expect(await frame("r.json", https, { fix: true })).toMatchObject([
      { valid: true, record: RECORD, diagnostics: [{ code: "mended" }] },
    ]);
    const options = blockOf({ required: ["name"] }, { "@vocab": "https://schema.org/" });
    const page = { "@context": "https://schema.org", name: "a" };
    expect((await frame("r.json", page, options)).map(codesIn)).toEqual([["other-namespace"]]);
    expect(await frame("r.json", page, { ...options, fix: true })).toMatchObject([{ valid: true }]);
  });

  it("a record cannot make us call an address, unless that is allowed", async () => {
    const server = await startServer((_, response) =>
      response.setHeader("content-type", "application/ld+json").end(JSON.stringify(PLAIN)),
    );
    const page = script({ ...PLAIN, "@context": new URL("context.jsonld", server.url).href });
    const [refused] = await frame("r.html", page, { offline: false });
    expect([refused.diagnostics, server.requests]).toMatchObject([
      [{ code: "fetch-failed", hint: expect.stringContaining("--fetch-contexts") }],
      [],
    ]);
    expect(await frame("r.html", page, { offline: false, fetchContexts: true })).toMatchObject([{ record: RECORD }]);
    await server.close();
  });
});

describe("the command", () => {
  it("indents one record, and prints several one on a line", async () => {
    const files = { "one.ttl": TURTLE + TRIPLES, "two.ttl": TURTLE + one("a") + one("b") };
    const [single, several] = await Promise.all([cli(files, "frame", "one.ttl"), cli(files, "frame", "two.ttl")]);
    expect([single.code, single.stderr, JSON.parse(single.stdout)]).toEqual([0, "", RECORD]);
    expect(single.stdout).toMatch(/^\{\n {2}"@context"/);
    expect(several.stdout.trimEnd().split("\n").map(JSON.parse)).toEqual([dataset({}, "a"), dataset({}, "b")]);
  });

  it("prints an invalid record too, and mends it with --fix", async () => {
    const files = { "r.ttl": TURTLE + one("d", `s:license "${EX}cc";`) };
    const [plain, fixed] = await Promise.all([
      cli(files, "frame", "r.ttl", "--json"),
      cli(files, "frame", "r.ttl", "--fix"),
    ]);
    expect([plain.code, JSON.parse(plain.stdout)]).toMatchObject([
      1,
      { file: "r.ttl", profile: "core", valid: false, record: { "schema:license": [`${EX}cc`] } },
    ]);
    expect([fixed.code, JSON.parse(fixed.stdout)["schema:license"]]).toEqual([0, [{ "@id": `${EX}cc` }]]);
    expect(fixed.stderr).toMatch(/^r\.ttl:2:\d+ info mended/);
  });

  it("writes its output whole or not at all", async () => {
    const cwd = writeTree({ "r.ttl": TURTLE + TRIPLES, "bad.ttl": "<a> <b" });
    const run = (...args) => runCli(["-C", datasetRegister(), "frame", ...args], { cwd });
    expect([(await run("r.ttl", "bad.ttl", "-o", "out.json")).code, existsSync(join(cwd, "out.json"))]).toEqual([
      1,
      false,
    ]);
    expect((await run("r.ttl", "-o", "r.ttl")).code).toBe(2);
    expect(await run("r.ttl", "-o", "out.json")).toMatchObject({ code: 0, stdout: "" });
    expect(JSON.parse(readText(cwd, "out.json"))).toEqual(RECORD);
  });

  it("validate --frame takes a folder's graphs, and leaves them as they are with --fix", async () => {
    const cwd = writeTree({
      "in/r.ttl": TURTLE + TRIPLES,
      "in/page.html": script(PLAIN),
      "in/flat.json": await flattened(RECORD),
    });
    const { code, stdout } = await runCli(["-C", datasetRegister(), "validate", "--frame", "--fix", "--dir", "in"], {
      cwd,
    });
    expect([code, stdout]).toEqual([0, expect.stringContaining("3 valid, 0 invalid")]);
    expect(readText(cwd, "in/r.ttl")).toBe(TURTLE + TRIPLES);
  });

  it("validate --frame gives the same answers with workers", async () => {
    const line = JSON.stringify(await flattened(RECORD));
    const lines = Array.from({ length: 9000 }, (_, at) => (at % 10 === 9 ? line.replace('"Rain"', at) : line)).join(
      "\n",
    );
    const run = (jobs) => cli({ "all.jsonl": lines }, "validate", "--frame", "all.jsonl", "--json", "--jobs", jobs);
    const [alone, together] = [await run("1"), await run("2")];
    expect(alone.stdout.match(/"valid":false,"profiles"/g)).toHaveLength(900);
    expect(together.stdout).toBe(alone.stdout);
  });
});
