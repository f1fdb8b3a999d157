import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { validateExamples, validateRecords } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, snapshot, writeTree } from "../support/folders.js";

const text = { type: "string" };
const node = { type: "object", required: ["kind"], properties: { kind: { const: "Node" }, name: text } };
const SCHEMA = {
  type: "object",
  properties: {
    name: text,
    size: { type: "number" },
    tags: { type: "array", items: text },
    links: { type: "array", items: { type: "object", required: ["@id"], properties: { "@id": text } } },
    one: node,
    many: { type: "array", items: node },
    ordered: { type: "object", properties: { "@list": { type: "array", items: { anyOf: [text, node] } } } },
  },
};
const root = makeRegister({ "b/schema.yaml": SCHEMA });

async function fix(name, content, options) {
  const path = join(writeTree({ [name]: content }), name);
  const result = await validateRecords({ root, files: [path], profile: "b", fix: true, ...options });
  return { ...result, bytes: readFileSync(path), text: readText(path) };
}

describe("validate --fix keeps every other byte", () => {
  it.each([
    [
      "r.json",
      '{ "name" :1.10,\t"big":12345678901234567890.0, "e":"\\u00e9" }',
      '{ "name" :"1.10",\t"big":12345678901234567890.0, "e":"\\u00e9" }',
    ],
    ["r.json", '{"size": "12345678901234567890.10"}', '{"size": 12345678901234567890.10}'],
    [
      "r.json",
      '\ufeff{\r\n\t"one": {\r\n\t\t"name": ["é"]\r\n\t}\n}',
      '\ufeff{\r\n\t"one": {\r\n\t\t"name": "é",\r\n\t\t"kind": "Node"\r\n\t}\n}',
    ],
    [
      "r.jsonl",
      '{"name":1}\r\n\nnot json\n {"name":"1"}\n{"name":1}',
      '{"name":"1"}\r\n\nnot json\n {"name":"1"}\n{"name":"1"}',
    ],
    [
      "r.yaml",
      "# top\nname: 1.10 # why\ntags: a, b\nsize: '3'\n",
      '# top\nname: "1.10" # why\ntags: ["a, b"]\nsize: 3\n',
    ],
    [
      "r.yaml",
      "many:\n  name: a # why\n  x: 1\nname: b\n",
      'many:\n- name: a # why\n  x: 1\n  "kind": "Node"\nname: b\n',
    ],
    ["r.yaml", "one:\n- kind: Node\n  name:\n    - a\n", "one:\n  kind: Node\n  name: a\n"],
    ["r.yaml", "ordered:\n  - a\n  # why\n  - b\n", 'ordered:\n  "@list":\n  - a\n  # why\n  - b\n'],
    ["r.yaml", "ordered:\n- a\n- b\n", 'ordered:\n  "@list":\n  - a\n  - b\n'],
    ["r.yaml", "tags:\n  '@list':\n    - a\n    - b\n", "tags:\n    - a\n    - b\n"],
    ["r.yaml", "links:\n  - >-\n    urn:x:a\n", 'links:\n  - "@id": >-\n      urn:x:a\n'],
    ["r.yaml", "tags: |\n  one\n  two\nname: a\n", "tags:\n- |\n  one\n  two\nname: a\n"],
    [
      "r.yaml",
      "name: 1\r\n---\r\nname: a\r\n---\r\ntags: b\r\n",
      'name: "1"\r\n---\r\nname: a\r\n---\r\ntags: [b]\r\n',
    ],
  ])("%s %j", async (name, before, after) => {
    expect((await fix(name, before)).text).toBe(after);
  });

  it.each([
    ["r.json", '[{"name":"é"},{"name":1},\n {"name":\n1}]', '[{"name":"é"},{"name":"1"},\n {"name":\n"1"}]'],
    ["r.yaml", "- name: é\n- name: 1\n- name: 1\n", '- name: é\n- name: "1"\n- name: "1"\n'],
  ])("with --each, in %s", async (name, before, after) => {
    const { text, records } = await fix(name, before, { each: true });
    expect([text, records.map(({ repairs }) => repairs.length)]).toEqual([after, [0, 1, 1]]);
  });

  it("in UTF-16, and beside a line that is not UTF-8", async () => {
    const wide = (it) => Buffer.from(`\ufeff{"a":"Ċ"}\n{"name":${it}}\n`, "utf16le");
    expect((await fix("r.jsonl", wide("1"))).bytes).toEqual(wide('"1"'));
    const legacy = (it) => Buffer.from(`{"name":"\xe9"}\n{"name":${it}}\n`, "latin1");
    expect((await fix("r.jsonl", legacy("1"))).bytes).toEqual(legacy('"1"'));
  });
});

describe("validate --fix keeps YAML's anchors", () => {
  it.each([
    ["tags: &t a, b\n", 'tags: [&t "a, b"]\n'],
    ["name: &n 1.10\n", 'name: &n "1.10"\n'],
    ["one: &o [{kind: Node}]\n", "one: &o {kind: Node}\n"],
    ["many: &m # why\n  kind: Node\n", "many: &m # why\n- kind: Node\n"],
    ["many:\n  - &k\n    name: 1\n  - *k\n", 'many:\n  - &k\n    name: "1"\n    "kind": "Node"\n  - *k\n'],
    ["one: &o\n  kind: node\nmany: *o\n", 'one: &o\n  kind: "Node"\nmany: [*o]\n'],
    ["one: &o\n  kind: node\nmany:\n- <<: *o\n", 'one: &o\n  kind: "Node"\nmany:\n- <<: *o\n'],
  ])("%j", async (before, after) => {
    const { text, valid } = await fix("r.yaml", before);
    expect([text, valid]).toEqual([after, 1]);
  });
});

describe("schema.org's other namespace", () => {
  const register = (namespace, more) =>
    makeRegister({
      "b/schema.yaml": { type: "object", properties: { "s:name": text, ...more } },
      "b/context.jsonld": { "@context": { s: namespace } },
    });
  const record = (ns) =>
    `{"@context": [{"s": "${ns}", "@vocab": "${ns}"}], "@type": "${ns}Thing", "s:name": "https://schema.org/Text",
      "${ns}about" : {"@id": "${ns}InStock"}, "s:url": {"@id": "https://schema.org/docs/faq.html"}}`;
  const [http, https] = ["http://schema.org/", "https://schema.org/"];

  it.each([
    [https, http],
    [http, https],
  ])("%s gets a warning, and is converted wherever it makes an IRI", async (from, to) => {
    const options = { root: register(to) };
    const [warned] = (await fix("r.json", record(from), { ...options, fix: false })).records;
    expect(warned.diagnostics).toMatchObject([{ code: "other-namespace", pointer: "/@context/0/s" }]);
    const { text, records } = await fix("r.json", record(from), options);
    expect([text, records[0].repairs.length, records[0].diagnostics]).toEqual([record(to), 5, []]);
    expect((await fix("r.json", text, options)).records[0].repairs).toEqual([]);
  });

  it("is converted in another spelling with --frame", async () => {
    const expanded = (ns) => `[{"@id": "urn:a", "${ns}name": [{"@value": "x"}]}]`;
    const { text, valid } = await fix("r.json", expanded(https), { root: register(http), frame: true });
    expect([text, valid]).toEqual([expanded(http), 1]);
  });

  it("stays in a record that has both, and as the address of a context", async () => {
    for (const context of [{ s: http, t: https }, https]) {
      const content = JSON.stringify({ "@context": context, "s:name": "x" });
      expect((await fix("r.json", content, { root: register(http) })).text).toBe(content);
    }
  });

  it("is declared where an added class uses it", async () => {
    const typed = register(http, { "@type": { type: "array", contains: { const: "s:Thing" } } });
    const { text } = await fix("r.json", '{"@context": {"a": "urn:a:"}, "@type": ["a:b"]}', { root: typed });
    expect(text).toBe(`{"@context": {"a": "urn:a:", "s": "${http}"}, "@type": ["a:b", "s:Thing"]}`);
  });
});

describe("validate --fix refuses", () => {
  it("a value that an alias shares, and mends the rest", async () => {
    const { text, records } = await fix("r.yaml", "one: &n {kind: Node, name: 2}\nother: *n\nname: 1\n");
    expect(text).toBe('one: &n {kind: Node, name: 2}\nother: *n\nname: "1"\n');
    expect(records[0].diagnostics.map(({ code, line }) => [code, line])).toEqual([
      ["schema-violation", 1],
      ["edit-refused", 1],
    ]);
  });

  it.each([
    ["a record with a duplicate key", "r.json", '{"name": {"@id": "a:1", "@id": "a:2"}}'],
    ["a compressed file", "r.json.gz", gzipSync('{"name": 1}')],
  ])("%s", async (_, name, content) => {
    const { bytes, records, diagnostics } = await fix(name, content);
    expect(bytes).toEqual(Buffer.from(content));
    expect(records[0].repairs).toEqual([]);
    expect([...diagnostics, ...records[0].diagnostics].map(({ code }) => code)).toContain("edit-refused");
  });

  it("a read-only file", async () => {
    const path = join(writeTree({ "r.json": { name: 1 } }), "r.json");
    chmodSync(path, 0o444);
    const { diagnostics, invalid } = await validateRecords({ root, files: [path], profile: "b", fix: true });
    expect([diagnostics[0].code, invalid]).toEqual(["edit-refused", 1]);
  });

  it("a document that is about something else, or in another spelling", async () => {
    const typed = makeRegister({
      "b/schema.yaml": { ...node, required: ["kind", "size"], properties: { ...node.properties, size: text } },
    });
    for (const content of ['{"title": 1}', '{"@context": {}, "name": 1, "a:size": 1, "a:kind": 1}'])
      expect((await fix("r.json", content, { root: typed })).text).toBe(content);
  });

  it("a test that has to fail, also through a link", async () => {
    const register = makeRegister({
      "b/schema.yaml": SCHEMA,
      "b/tests/a-fail.json": '{"name": 1}',
      "b/listed.json": '{"name": 2}',
      "b/tests.yaml": [{ ref: "listed.json", "require-fail": true }],
    });
    const block = join(register, "_sources", "b");
    symlinkSync(join(block, "tests", "a-fail.json"), join(block, "example.json"));
    const files = ["tests/a-fail.json", "listed.json", "example.json"].map((name) => join(block, name));
    const { records } = await validateRecords({ root: register, files, profile: "b", fix: true });
    await validateExamples({ root: register, fix: true });
    expect(files.map((it) => readText(it))).toEqual(['{"name": 1}', '{"name": 2}', '{"name": 1}']);
    for (const { diagnostics } of records) expect(diagnostics.at(-1).message).toMatch(/has to fail/);
  });

  it("stdin", async () => {
    await expect(validateRecords({ root, files: ["-"], fix: true })).rejects.toThrow(/in place/);
  });
});

it("lists each edit, even with --quiet, and then what remains", async () => {
  const cwd = writeTree({ "r.json": { name: 1, size: "big" } });
  const { code, stdout, stderr } = await runCli(["validate", "r.json", "--fix", "--quiet", "-p", "b", "-C", root], {
    cwd,
  });
  expect([code, stdout]).toEqual([1, 'MENDED r.json:2 /name: changed 1 to "1"\nFAIL r.json (b)\n']);
  expect(stderr).toMatch(/^r.json:3:11 error schema-violation: \/size/);
});

describe("examples --fix", () => {
  const listing = (name, tags) => `- snippets:
    - language: json
      code: |
        {
          "name": ${name}
        }
    - language: yaml
      code:
        tags: ${tags}
    - {language: json, ref: all.json, json-path: $.part}
    - {language: json, ref: shared.json}
`;

  it("mends files, parts of files and inline code, and leaves what has to fail", async () => {
    const register = makeRegister({
      "b/schema.yaml": SCHEMA,
      "b/examples.yaml": listing("1", "a"),
      "b/all.json": '{"name": 1, "part": {"name": 2}}',
      "b/example.json": '{"tags": "a"}',
      "b/shared.json": '{"name": 3}',
      "b/tests/a-fail.json": '{"name": 4}',
      "c/schema.yaml": SCHEMA,
      "c/tests.yaml": [{ ref: "../b/shared.json", "require-fail": true }],
    });
    const sources = join(register, "_sources");
    const before = snapshot(sources);
    const { results, repairs } = await validateExamples({ root: register, fix: true });
    expect(results.filter(({ passed }) => !passed).map(({ file }) => file)).toEqual(["shared.json"]);
    expect(repairs.map(({ file, line }) => `${file}:${line}`).sort()).toEqual(
      ["all.json:1", "example.json:1", "examples.yaml:5", "examples.yaml:9"].map((it) => `_sources/b/${it}`),
    );
    expect(snapshot(sources)).toEqual({
      ...before,
      [join("b", "examples.yaml")]: listing('"1"', "[a]"),
      [join("b", "all.json")]: '{"name": 1, "part": {"name": "2"}}',
      [join("b", "example.json")]: '{"tags": ["a"]}',
    });
    expect((await validateExamples({ root: register, fix: true })).repairs).toEqual([]);
  });
});
