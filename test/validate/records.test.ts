import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { CONTEXT, codesOf, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, temporaryFolder, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

const conformsTo = (rule) => ({ properties: { "schema:subjectOf": { properties: { "dcterms:conformsTo": rule } } } });
const requires = (uri) => conformsTo({ contains: { properties: { "@id": { const: uri } } } });
const composes = (...parts) => ({
  allOf: parts.map((it) => (typeof it === "string" ? { $ref: `../../${it}/schema.yaml` } : it)),
});
const record = (uris, more) => ({
  "schema:subjectOf": { "dcterms:conformsTo": uris.map((uri) => ({ "@id": uri })) },
  ...more,
});

const SOURCES = {
  "core/schema.yaml": composes(requires("u:core"), { properties: { name: { type: "string" } } }),
  "extra/schema.yaml": "type: object",
  "profiles/basic/schema.yaml": composes("core"),
  "profiles/find/schema.yaml": composes("core", requires("u:find")),
  "profiles/describe/schema.yaml": composes("core", "extra", requires("u:describe")),
  "profiles/labXRDProfile/schema.yaml": composes("core", requires("u:lab")),
  "profiles/labSXRD/schema.yaml": composes("core", requires("u:lab")),
  "profiles/versions/schema.yaml": conformsTo({ contains: { properties: { "@id": { enum: ["u:v1", "u:v2"] } } } }),
  "profiles/either/schema.yaml": { if: { required: ["short"] }, else: requires("u:long") },
  "profiles/open/schema.yaml": "type: object",
};
const lines = (...records) => records.map((it) => `${typeof it === "string" ? it : JSON.stringify(it)}\n`).join("");

async function check(input, { sources = SOURCES, config, ...options } = {}) {
  const { records } = await validateRecords({
    root: makeRegister(sources, config),
    files: ["-"],
    stdin: [input].flat(),
    ...options,
  });
  return records;
}

describe("finding a record's profile", () => {
  it.each([
    ["the one whose URIs it declares", ["u:core", "u:unknown"], "basic"],
    ["the one with the most", ["u:find", "u:core"], "find"],
    ["of equals, the one that reaches more", ["u:core", "u:find", "u:describe"], "describe"],
    ["one that takes either of two URIs", ["u:v2"], "versions"],
    ["one that requires its URI of some records", ["u:long"], "either"],
  ])("takes %s", async (_, uris, profile) => {
    expect(await check(lines(record(uris)))).toMatchObject([{ profile, valid: true }]);
  });

  it("says what was declared and what the profiles need", async () => {
    const [none, tie] = await check(lines(record(["u:core/"]), record(["u:core", "u:lab"])));
    expect(none).toMatchObject({
      profile: null,
      valid: false,
      diagnostics: [{ code: "no-profile", hint: "is u:core/ meant to be u:core?" }],
    });
    expect(none.diagnostics[0].message).toMatch(
      /^no profile fits: the record declares u:core\/\. The nearest, basic, needs u:core$/,
    );
    expect(tie.diagnostics[0].message).toBe(
      "2 profiles fit equally well: the record declares u:core, u:lab. labSXRD, labXRDProfile need u:core, u:lab",
    );
  });

  it("follows the path of the settings, and lets --profile override", async () => {
    const sources = {
      ...SOURCES,
      "profiles/plain/schema.yaml": { properties: { meta: { properties: { spec: { const: "u:plain" } } } } },
    };
    const input = lines({ meta: { spec: "u:plain" } });
    expect(await check(input, { sources, config: "kit: {conforms-to-path: meta/spec}" })).toMatchObject([
      { profile: "plain" },
    ]);
    expect(await check(lines(record(["u:core"])), { profile: "find" })).toMatchObject([
      { profile: "find", valid: false },
    ]);
  });

  it("falls back on the term code: by the map, else by the end of the name", async () => {
    const coded = (code) => ({ "schema:measurementTechnique": [{ "schema:termCode": code }] });
    const input = lines(
      coded("XRD"),
      coded("s-xrd"),
      coded("EMPA"),
      coded("none"),
      record(["u:core"], coded("XRD")),
      record(["u:core", "u:lab"], coded("SXRD")),
    );
    const found = await check(input, { termcodeFallback: true, config: "kit: {term-codes: {EMPA: find}}" });
    expect(found.map(({ profile }) => profile)).toEqual(["labXRDProfile", "labSXRD", "find", null, "basic", "labSXRD"]);
    expect(await check(lines(coded("XRD")))).toMatchObject([{ profile: null }]);
  });

  it("is stopped by a broken block only where the profile uses it", async () => {
    const root = makeRegister({ ...SOURCES, "extra/schema.yaml": "$ref: gone.yaml", "profiles/open/schema.yaml": "[" });
    const run = (uris) => runCli(["validate", "-", "-C", root], { input: lines(record(uris)) });
    expect(await run(["u:core", "u:find"])).toMatchObject({
      code: 0,
      stdout: "PASS - (find)\n1 record: 1 valid, 0 invalid\n",
    });
    expect(await run(["u:core", "u:describe"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("error ref-unresolved"),
    });
  });
});

describe("reading records", () => {
  const GOOD = record(["u:core"], { name: "Ċé😀" });
  const BAD = record(["u:core"], { name: 1 });
  const text = lines("{broken", GOOD, "", BAD).replaceAll("\n", "\r\n");
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const inPieces = (bytes) =>
    Array.from({ length: Math.ceil(bytes.length / 3) }, (_, index) => bytes.subarray(index * 3, index * 3 + 3));

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["lines that end in CR", Buffer.from(text.replaceAll("\n", ""))],
    ["no last line end", Buffer.from(text.trimEnd())],
  ])("streams JSON Lines in %s, past a broken line", async (_, bytes) => {
    const found = await check(inPieces(bytes));
    expect(
      found.map(({ line, valid, diagnostics }) => [line, valid, ...diagnostics.map((it) => `${it.code} ${it.line}`)]),
    ).toEqual([
      [1, false, "syntax 1"],
      [2, true],
      [4, false, "schema-violation 4"],
    ]);
  });

  it("loses only the line that has a bad byte or is too long", async () => {
    const input = [
      lines(GOOD),
      Buffer.from('{"name": "é"}\n', "latin1"),
      ...Array(33).fill(Buffer.alloc(2 ** 20, "1")),
      "\n",
      lines(GOOD),
    ];
    expect((await check(input)).map(({ diagnostics }) => codesOf(diagnostics))).toEqual([
      [],
      ["encoding"],
      ["limit-exceeded"],
      [],
    ]);
  });

  it.each([
    ["an indented record", `\n${JSON.stringify(BAD, null, 2)}`, ["schema-violation 10"]],
    ["a list with an item on each line", `[\n${JSON.stringify(GOOD)}\n]`, ["no-profile 1"]],
    ["nothing", "", ["syntax 1"]],
  ])("takes %s for one record", async (_, input, faults) => {
    expect(
      (await check(input)).map(({ diagnostics }) => diagnostics.map(({ code, line }) => `${code} ${line}`)),
    ).toEqual([faults]);
  });

  it("walks folders, prints a line of JSON for each record, and goes on past a missing file", async () => {
    const cwd = writeTree({
      "in/a.json": GOOD,
      "in/deep/b.jsonl": lines(BAD),
      "in/c.json": "<html>",
      "in/.d.json": "",
      "in/e.txt": "",
      "f.yaml": `name: 1`,
    });
    const args = [
      "validate",
      "gone.json",
      "f.yaml",
      "--dir",
      "in",
      "--json",
      "-p",
      "core",
      "--schema-root",
      join(makeRegister(SOURCES), "_sources"),
    ];
    const { code, stdout } = await runCli(args, { cwd });
    expect(code).toBe(2);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { file: "gone.json", profile: null, valid: false, diagnostics: [{ code: "file-missing" }] },
      { file: "f.yaml", profile: "core", valid: false },
      { file: "in/a.json", profile: "core", valid: true, diagnostics: [] },
      { file: "in/c.json", profile: null, valid: false, diagnostics: [{ code: "syntax" }] },
      {
        file: "in/deep/b.jsonl",
        line: 1,
        valid: false,
        diagnostics: [{ pointer: "/name", file: "in/deep/b.jsonl", line: 1 }],
      },
    ]);
  });

  it("sums 30,000 records up within a heap that could not hold their results", async () => {
    const input = lines(GOOD, BAD, record(["u:find", "u:core"], { name: [] })).repeat(10_000);
    const options = { input, nodeFlags: ["--max-old-space-size=32"] };
    expect(await runCli(["validate", "-", "-s", "-C", makeRegister(SOURCES)], options)).toMatchObject({
      code: 1,
      stdout: `Profile  Records    Valid  Invalid
basic      20000    10000    10000
find       10000        0    10000

Each declared profile  Records    Valid  Invalid
basic                    30000    10000    20000
find                     10000        0    10000

Records  Commonest faults
  20000  /name: expected a string, found the number 1
         first in -:2; rule: _sources/core/schema.yaml:23

30000 records: 10000 valid, 20000 invalid
`,
    });
  });

  it("takes no input for wrong usage, and an empty folder for a mistake", async () => {
    const root = makeRegister(SOURCES);
    expect(await runCli(["validate", "-C", root])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("nothing to validate"),
    });
    expect(codesOf((await validateRecords({ root, dir: temporaryFolder() })).diagnostics)).toEqual(["file-missing"]);
  });
});

describe("validate --shacl", () => {
  const sources = {
    ...SOURCES,
    "core/rules.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:minCount 1 .`,
  };
  const thing = (context) => lines(record(["u:core"], { "@context": context, "@type": "ex:Thing" }));

  it("adds the shapes", async () => {
    const input = thing(CONTEXT["@context"]);
    expect(await check(input, { sources })).toMatchObject([{ valid: true }]);
    expect(await check(input, { sources, shacl: true })).toMatchObject([
      { valid: false, diagnostics: [{ code: "shacl-result" }] },
    ]);
  });

  it("reads a record's remote context from the map or the cache, and fetches it only when allowed", async () => {
    const server = await startServer((_, response) => response.end(JSON.stringify(CONTEXT)));
    const cacheDir = temporaryFolder();
    const codeWith = async (options) =>
      (await check(thing(`${server.url}/c.jsonld`), { sources, shacl: true, cacheDir, ...options }))[0].diagnostics[0]
        .code;
    try {
      expect(await codeWith({})).toBe("fetch-failed");
      expect(await codeWith({ urlMap: { [`${server.url}/`]: writeTree({ "c.jsonld": CONTEXT }) } })).toBe(
        "shacl-result",
      );
      expect(server.requests).toHaveLength(0);
      expect([await codeWith({ fetchContexts: true }), await codeWith({})]).toEqual(["shacl-result", "shacl-result"]);
      expect(server.requests).toHaveLength(1);
    } finally {
      await server.close();
    }
  });

  it("does not let a record name a file elsewhere on the disk as its context", async () => {
    const elsewhere = join(writeTree({ "c.jsonld": CONTEXT }), "c.jsonld");
    const [{ diagnostics }] = await check(thing(`file://${elsewhere}`), { sources, shacl: true });
    expect(codesOf(diagnostics)).toEqual(["outside-register"]);
  });
});
