import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { validateExamples } from "../../src/index.js";
import { CONTEXT, codesOf, examplesIn, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, readJson, readText, snapshot, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

const SCHEMA = "type: object\nproperties:\n  name: {type: string}\n$defs:\n  Count: {type: integer}\n";
const needs = (name, severity = "Violation") =>
  `${PREFIXES}ex:S sh:targetClass ex:Thing ; sh:property [ sh:path ex:${name} ; sh:minCount 1 ; sh:severity sh:${severity} ] .`;
const THING = { "@type": "ex:Thing" };
const verdicts = ({ results }) => results.map(({ name, passed }) => [name, passed]);
const refs = (...names) => [{ snippets: names.map((ref) => ({ language: "json", ref })) }];

describe("which files are checked", () => {
  it("takes each file once, and no generated one", async () => {
    const found = await examplesIn({
      "example/schema.yaml": SCHEMA,
      "example/examples.yaml": refs("example1.json", "./example1.json", "more/a b.json", "more\\a b.json"),
      "example/example1.json": {},
      "example/example2.json": { name: 1 },
      "example/more/a b.json": {},
      "example/exampleSchema.json": { name: 1 },
      "example/tests.yaml": [{ ref: "tests/b.json", "require-fail": true }],
      "example/tests/a-fail.yaml": "name: 1",
      "example/tests/b.json": { name: 1 },
      "example/tests/c.json": {},
      "example/tests/README.md": "",
    });
    expect(found.results.map(({ file, passed, requireFail }) => [file, passed, requireFail])).toEqual([
      ["example1.json", true, false],
      ["more/a b.json", true, false],
      ["example2.json", false, false],
      ["tests/b.json", true, true],
      ["tests/a-fail.yaml", true, true],
      ["tests/c.json", true, false],
    ]);
  });

  it("places a fault in inline code on its line of examples.yaml, with CRLF too", async () => {
    const listing = `prefixes: {ex: "http://example.org/"}
examples:
  - snippets:
      - language: application/json
        code: |
          {
            "name": 1
          }
      - language: yaml
        code: |
          other: 1
          name: 2
      - language: turtle
        code: |
          ex:a ex:b 1 .
          ex:a a ex:Thing .
      - language: json
        code: {name: 3}
      - language: json
        code: '{"name": }'
      - language: python
        code: print(
`;
    const { results } = await examplesIn({
      "a/schema.yaml": SCHEMA,
      "a/rules.shacl": needs("p"),
      "a/examples.yaml": listing.replaceAll("\n", "\r\n"),
    });
    const errors = results.flatMap(({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error"));
    expect(errors.map(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`)).toEqual([
      "schema-violation _sources/a/examples.yaml:7:21",
      "schema-violation _sources/a/examples.yaml:12:17",
      "shacl-result _sources/a/examples.yaml:15:16",
      "schema-violation _sources/a/examples.yaml:18:22",
      "syntax _sources/a/examples.yaml:20:15",
    ]);
  });

  it("applies json-path, schema-ref and base-uri", async () => {
    const snippets = [
      { "json-path": "$.items[0]" },
      { "json-path": "items[?@.name == 5]" },
      { "json-path": '$["it\'s"]', "schema-ref": "#/$defs/Count" },
      { "json-path": "$.items[0].name", "schema-ref": "other.yaml" },
      { "json-path": "$.none" },
      { "json-path": "$[" },
      { "schema-ref": "#/$defs/None" },
    ];
    const { results } = await examplesIn({
      "a/schema.yaml": SCHEMA,
      "a/other.yaml": "const: b",
      "a/example.json": { items: [{ name: "a" }, { name: 5 }], "it's": 1 },
      "a/examples.yaml": [{ snippets: snippets.map((it) => ({ language: "json", ref: "example.json", ...it })) }],
      "b/bblock.json": {},
      "b/rules.shacl": `${PREFIXES}[] sh:targetNode ex:one ; sh:path ex:p ; sh:minCount 1 .`,
      "b/examples.yaml": [
        {
          "base-uri": "http://example.org/",
          snippets: [{ language: "jsonld", code: '{"@id": "one", "http://example.org/p": 1}' }],
        },
      ],
    });
    expect(
      results.map(
        ({ diagnostics }) => diagnostics.map(({ code, file, line }) => `${code} ${file.slice(11)}:${line}`)[0],
      ),
    ).toEqual([
      undefined,
      "schema-violation example.json:7",
      undefined,
      "schema-violation example.json:4",
      "invalid-examples examples.yaml:29",
      "invalid-examples examples.yaml:34",
      "ref-unresolved examples.yaml:39",
      undefined,
    ]);
  });

  it("warns of a slip that would leave a snippet unchecked", async () => {
    const snippets = ["jsno", "JSON.", "jsonc", "toml", "js"].map((language) => ({ language, code: "{}" }));
    const { results, diagnostics } = await examplesIn({
      "a/schema.yaml": SCHEMA,
      "a/examples.yaml": [{ snippets }, { snipets: [] }],
    });
    expect(results.map(({ name }) => name)).toEqual(["examples.yaml (example 1, snippet 2)"]);
    expect(diagnostics.map(({ message }) => message)).toEqual([
      '"jsno" is not checked; is it meant to be json?',
      '"snipets" is not read; is it meant to be "snippets"?',
    ]);
  });

  it("reads nothing outside the register", async () => {
    const outside = join(writeTree({ "private.json": { name: ["not for the site"] } }), "private.json");
    const root = makeRegister({
      "a/schema.yaml": SCHEMA,
      "a/examples.yaml": refs(
        outside,
        `${pathToFileURL(outside)}x`,
        "../../.git/config",
        "../../.env",
        "../../../x.json",
      ),
    });
    writeTree({ ".git/config": "not for the site", ".env": "not for the site" }, root);
    symlinkSync(outside, join(root, "_sources/a/exampleLink.json"));
    const { results } = await validateExamples({ root });
    expect(results.map(({ diagnostics }) => codesOf(diagnostics))).toEqual(Array(6).fill(["outside-register"]));
    expect(readText(root, "build/tests/report.html")).not.toContain("not for the site");
  });

  it("reads an example with a byte-order mark, in UTF-16 and from a URL alike", async () => {
    const text = '\ufeff{\r\n  "name": ["é"]\r\n}\r\n';
    const server = await startServer((_, response) => response.end(text));
    const files = { "a/schema.yaml": SCHEMA, "a/example1.json": text, "a/example2.json": Buffer.from(text, "utf16le") };
    const { results } = await examplesIn(
      { ...files, "a/tests.yaml": [{ ref: `${server.url}/one` }] },
      { offline: false },
    ).finally(server.close);
    const fault = { line: 2, column: 11, message: '/name: expected a string, found the array ["é"]' };
    expect(results.map(({ diagnostics }) => diagnostics)).toMatchObject([[fault], [fault], [fault]]);
  });
});

describe("tests that have to fail", () => {
  const files = {
    "a/schema.yaml": SCHEMA,
    "a/context.jsonld": CONTEXT,
    "a/rules.shacl": needs("p"),
    "a/tests/broken-fail.json": "{",
    "a/tests/neither-fail.json": { ...THING, "ex:p": 1 },
    "a/tests/schema-fail.json": { name: 1 },
    "a/tests/shacl-fail.json": THING,
  };

  it("pass by failing the schema or the shapes, not by being unreadable", async () => {
    const { results } = await examplesIn(files);
    expect(results.map(({ passed }) => passed)).toEqual([false, false, true, true]);
    expect(results[1].diagnostics[0].message).toBe("this test has to fail, but it passes the schema and the shapes");
  });

  it("stay undecided without SHACL only where there are shapes", async () => {
    const { results } = await examplesIn(files, { shacl: false });
    expect(results[3]).toMatchObject({ passed: true, shacl: null, diagnostics: [{ code: "not-checked" }] });
    const without = await examplesIn({ "a/schema.yaml": SCHEMA, "a/tests/a-fail.json": {} }, { shacl: false });
    expect(verdicts(without)).toEqual([["tests/a-fail.json", false]]);
  });
});

describe("which shapes and contexts apply", () => {
  const missing = ({ diagnostics }) => diagnostics.map(({ message }) => message.split(": ")[0]).sort();

  it("inherits through $ref, dependsOn, isProfileOf and imports, at any remove", async () => {
    const mirror = writeTree({
      "register.json": {
        bblocks: [
          {
            itemIdentifier: "far.one",
            schema: "one.yaml",
            shaclShapes: { "far.one": ["one.ttl"] },
            dependsOn: ["far.two"],
          },
          { itemIdentifier: "far.two", shaclRules: ["two.ttl"] },
        ],
      },
      "one.yaml": "type: object",
      "one.ttl": needs("imported"),
      "two.ttl": needs("farther"),
      "_sources/x/schema.yaml": "type: object",
      "_sources/x/rules.shacl": needs("unlisted"),
    });
    const root = makeRegister({
      "a/schema.yaml": "allOf: [$ref: ../b/schema.yaml, $ref: 'https://far.test/_sources/x/schema.yaml']",
      "a/bblock.json": { isProfileOf: "bblocks://test.d", shaclShapes: ["extra.ttl"], dependsOn: ["test.gone"] },
      "a/extra.ttl": needs("named"),
      "a/example.json": { ...THING, ...CONTEXT },
      "b/schema.yaml": "$ref: bblocks://far.one",
      "b/bblock.json": { dependsOn: ["test.c"] },
      "b/shapes.shacl": needs("referred"),
      "c/bblock.json": { dependsOn: ["test.a"] },
      "c/rules.shacl": needs("depended"),
      "d/bblock.json": {},
      "d/rules.shacl": needs("profiled"),
      "e/bblock.json": {},
      "e/rules.shacl": needs("unrelated"),
    });
    writeTree({ "bblocks-config.yaml": "identifier-prefix: test.\nimports: [https://far.test/register.json]" }, root);
    const { results, diagnostics } = await validateExamples({
      root,
      offline: true,
      urlMap: { "https://far.test/": mirror },
    });
    expect(missing(results[0])).toEqual(
      ["depended", "farther", "imported", "named", "profiled", "referred", "unlisted"].map((it) => `ex:${it}`),
    );
    expect(codesOf(diagnostics)).toEqual(["shapes-not-inherited"]);
    const report = readText(root, "build/tests/report.json");
    expect(report).toContain('"shaclFile": "https://far.test/one.ttl"');
    expect(report).not.toContain("../");
  });

  it("lets a later context win: prefixes, blocks reached, the block's own, the document's", async () => {
    const context = (level, ...terms) => ({
      "@context": Object.fromEntries(terms.map((term) => [term, `http://example.org/${level}-${term}`])),
    });
    const paths = ["prefix-w", "reached-x", "own-y", "document-z", "annotated"];
    const { results } = await examplesIn({
      "a/schema.yaml": "$ref: ../b/schema.yaml\nproperties: {y: {}, v: {x-jsonld-id: 'http://example.org/annotated'}}",
      "a/rules.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:property ${paths.map((path) => `[ sh:path ex:${path} ; sh:minCount 1 ]`)} .`,
      "a/examples.yaml": { prefixes: context("prefix", "w", "x", "y", "z")["@context"], examples: [] },
      "b/schema.yaml": "type: object",
      "b/context.jsonld": context("reached", "x", "y", "z"),
      "a/context.jsonld": context("own", "y", "z"),
      "a/local.jsonld": context("document", "z"),
      "a/example.json": {
        "@context": "local.jsonld",
        "@type": "http://example.org/Thing",
        v: 1,
        w: 1,
        x: 1,
        y: 1,
        z: 1,
      },
    });
    expect(results).toMatchObject([{ passed: true, diagnostics: [] }]);
  });

  it("adds closures to the data", async () => {
    const { results } = await examplesIn({
      "a/bblock.json": { shaclClosures: ["terms.ttl"] },
      "a/terms.ttl": `${PREFIXES}ex:red a ex:Colour .`,
      "a/rules.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:class ex:Colour .`,
      "a/tests/a.ttl": `${PREFIXES}ex:a a ex:Thing ; ex:p ex:red .`,
      "a/tests/b.ttl": `${PREFIXES}ex:a a ex:Thing ; ex:p ex:loud .`,
    });
    expect(results.map(({ shacl }) => shacl.violations)).toEqual([0, 1]);
  });
});

describe("bblocks examples", () => {
  const WARNED = {
    "a/schema.yaml": SCHEMA,
    "a/context.jsonld": CONTEXT,
    "a/rules.shacl": needs("p", "Warning"),
    "a/example.json": THING,
  };

  it("passes the starter register, and writes the same reports wherever it lies", async () => {
    const roots = [copyOwnRegister(), copyOwnRegister()];
    for (const root of roots)
      expect(await runCli(["examples", "-C", root, "--offline"])).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/ 0 failed/),
      });
    expect(Object.keys(snapshot(join(roots[0], "build/tests")))).toEqual(["report.html", "report.json"]);
    expect(snapshot(join(roots[0], "build"))).toEqual(snapshot(join(roots[1], "build")));
  });

  it("prints a failure with its line and rule, and exits 1", async () => {
    const root = makeRegister({ "a/schema.yaml": SCHEMA, "a/example.json": { name: 1 }, "a/tests/a-fail.json": [] });
    expect(await runCli(["examples", "-C", root])).toMatchObject({
      code: 1,
      stdout: "FAIL a/example.json\n2 examples: 1 passed (1 by failing as expected), 1 failed\n",
      stderr: `_sources/a/example.json:2:11 error schema-violation: /name: expected a string, found the number 1
  2 |   "name": 1
    |           ^
  rule: _sources/a/schema.yaml:3
`,
    });
  });

  it("shows a Warning, and fails for it only with --strict", async () => {
    const root = makeRegister(WARNED);
    expect(await runCli(["examples", "-C", root])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("warning shacl-result: ex:p"),
    });
    const { code, stdout } = await runCli(["examples", "-C", root, "--strict", "--json"]);
    const shacl = { violations: 0, warnings: 1, infos: 0 };
    expect([code, JSON.parse(stdout).results]).toMatchObject([
      1,
      [
        {
          block: "a",
          file: "example.json",
          passed: false,
          requireFail: false,
          schemaValid: true,
          shacl,
          diagnostics: [{ pointer: "", block: "a" }],
        },
      ],
    ]);
  });

  it("goes on past whatever is broken, and exits 2", async () => {
    const root = makeRegister({
      "a/schema.yaml": "$ref: gone.yaml",
      "a/example.json": {},
      "b/schema.yaml": SCHEMA,
      "b/bblock.json": "{",
      "b/examples.yaml": "- snippets: [",
      "b/example.json": { name: 1 },
      "c/schema.yaml": SCHEMA,
      "c/rules.shacl": "\nnot Turtle",
      "c/example.json": {},
      "d/schema.yaml": SCHEMA,
      "d/examples.yaml": refs("Example1.json"),
      "d/example1.json": {},
    });
    const { code, stdout } = await runCli(["examples", "-C", root, "--json"]);
    const { results, diagnostics } = JSON.parse(stdout);
    expect(code).toBe(2);
    expect(results.map((it) => [it.block, it.passed, ...codesOf(it.diagnostics)])).toEqual([
      ["a", false, "not-checked"],
      ["b", false, "schema-violation"],
      ["c", false, "not-checked"],
      ["d", false, "file-missing"],
      ["d", true],
    ]);
    expect(diagnostics.map(({ file, line }) => `${file.slice(9)}:${line}`)).toEqual([
      "a/schema.yaml:1",
      "b/bblock.json:1",
      "b/examples.yaml:1",
      "c/rules.shacl:2",
    ]);
    expect(readJson(root, "build/tests/report.json").summary).toEqual({
      total: 4,
      passed: 0,
      failed: 4,
      result: false,
    });
  });

  it("writes no report for a filtered run, and warns of a format that it cannot check", async () => {
    const root = makeRegister({ ...WARNED, "b/schema.yaml": "format: colour", "b/example.json": '"red"' });
    const { stdout, stderr } = await runCli(["examples", "-C", root, "-f", "b", "-v", "--formats"]);
    expect(stdout).toBe("PASS b/example.json\n1 example: 1 passed, 0 failed\n");
    expect(stderr).toContain('schema.yaml:1:1 warning unknown-format: the format "colour" is not checked');
    expect(existsSync(join(root, "build"))).toBe(false);
  });
});
