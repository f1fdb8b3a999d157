import { describe, expect, it } from "vitest";
import { conformsTo } from "../../src/index.js";
import { CLEAN, CORE_URI, record, registerWith } from "../audit/support.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, snapshot } from "../support/folders.js";

const NEXT = "https://example.org/spec/core/2.0?a=b";
const ID = `"@id": "${CORE_URI}"`;
const within = (list) => `{"schema:subjectOf": {"dcterms:conformsTo": ${list}}}`;
const lacking = { "profiles/basic/exampleBasicMinimal.json": [CORE_URI, "urn:other"] };

const LAYOUTS = [
  ["on one line", "json", within('[{"@id": "urn:a"}]'), within(`[{"@id": "urn:a"}, {${ID}}]`)],
  ["an empty list", "json", within("[]"), within(`[{${ID}}]`)],
  ["a single value", "json", within('{"@id": "urn:a"}'), within(`[{"@id": "urn:a"}, {${ID}}]`)],
  ["an item a line", "json", within('[\n  { "@id": "urn:a" }\n]'), within(`[\n  { "@id": "urn:a" },\n  { ${ID} }\n]`)],
  [
    "tabs and CRLF",
    "json",
    within('[\r\n\t{\r\n\t\t"@id": "urn:a"\r\n\t}\r\n]'),
    within(`[\r\n\t{\r\n\t\t"@id": "urn:a"\r\n\t},\r\n\t{\r\n\t\t${ID}\r\n\t}\r\n]`),
  ],
  [
    "no catalog record",
    "json",
    '{\n "n": 1.50\n}',
    `{\n "n": 1.50,\n "schema:subjectOf": {\n  "dcterms:conformsTo": [\n   {\n    ${ID}\n   }\n  ]\n }\n}`,
  ],
  [
    "a YAML list",
    "yaml",
    "schema:subjectOf:\n  dcterms:conformsTo:\n  - '@id': urn:a # One.\nn: 1\n",
    `schema:subjectOf:\n  dcterms:conformsTo:\n  - '@id': urn:a # One.\n  - ${ID}\nn: 1\n`,
  ],
  [
    "a YAML map",
    "yaml",
    "schema:subjectOf:\n  n: 1\n",
    `schema:subjectOf:\n  n: 1\n  "dcterms:conformsTo":\n    - ${ID}\n`,
  ],
];

describe("conforms-to", () => {
  it("shows each URI with its block, the examples that lack one and the change, and writes nothing", async () => {
    const root = registerWith(lacking);
    const before = snapshot(root);
    const { code, stdout } = await runCli(["-C", root, "conforms-to", "basic"]);
    expect(stdout).toBe(`profiles/basic
  ${CORE_URI}  from core
  _sources/profiles/basic/exampleBasicMinimal.json lacks ${CORE_URI}

_sources/profiles/basic/exampleBasicMinimal.json:4
-       { "@id": "urn:other" }
+       { "@id": "urn:other" },
+       { ${ID} }
1 block, 1 example lacking a URI; 1 file to change; --write does it
`);
    expect(code).toBe(1);
    expect(snapshot(root)).toEqual(before);
    expect((await runCli(["-C", root, "conforms-to", "--write"])).code).toBe(0);
    expect(await runCli(["-C", root, "conforms-to"])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("nothing to change"),
    });
  });

  it.each(LAYOUTS)("adds a URI in the layout of the file: %s", async (_, language, before, after) => {
    const root = registerWith({
      "core/examples.yaml": `- snippets: [{ref: a.${language}}]`,
      [`core/a.${language}`]: before,
    });
    expect((await conformsTo({ root, write: true })).written).toEqual([`_sources/core/a.${language}`]);
    expect(readText(root, `_sources/core/a.${language}`)).toBe(after);
  });

  it("adds to inline code, at its indentation", async () => {
    const listing = (json) =>
      `- snippets:\n  - language: json\n    code: |\n${json.replace(/^(?=.)/gm, "      ")}# End.\n`;
    const root = registerWith({ "core/examples.yaml": listing(record().replace(CORE_URI, "urn:a")) });
    await conformsTo({ root, write: true });
    expect(readText(root, "_sources/core/examples.yaml")).toBe(
      listing(record().replace("[", '[\n      { "@id": "urn:a" },')),
    );
  });

  it("follows kit.conforms-to-path, and writes a bare string where the schema has one", async () => {
    const files = { "a/schema.yaml": "properties: {conformsTo: {contains: {const: 'urn:a'}}}", "a/example.json": "{}" };
    const root = makeRegister(files, "kit: {conforms-to-path: conformsTo}");
    await conformsTo({ root, write: true });
    expect(readText(root, "_sources/a/example.json")).toBe('{"conformsTo": ["urn:a"]}');
  });

  it("leaves tests alone, and says what it cannot change or read", async () => {
    const root = registerWith({
      "core/tests/none-fail.json": "{}",
      "core/exampleA.json": within("null"),
      "core/exampleB.json": "{",
    });
    const before = snapshot(root);
    const { diagnostics } = await conformsTo({ root, write: true });
    expect(diagnostics.map(({ code, file }) => `${code} ${file}`)).toEqual([
      "syntax _sources/core/exampleB.json",
      "edit-refused _sources/core/exampleA.json",
    ]);
    expect(snapshot(root)).toEqual(before);
  });
});

describe("conforms-to --replace", () => {
  it("renames a URI in schemas, shapes and examples, only with --write", async () => {
    const root = registerWith();
    const before = snapshot(root);
    const args = ["-C", root, "conforms-to", "--replace", `${CORE_URI}=${NEXT}`];
    expect((await runCli(args)).stdout).toContain(`+     sh:hasValue <${NEXT}> ;`);
    expect(snapshot(root)).toEqual(before);
    expect((await runCli([...args, "--write"])).stdout).toContain("6 files changed");
    for (const [name, text] of Object.entries(CLEAN))
      expect(readText(root, "_sources", name)).toBe(text.replace(CORE_URI, NEXT));
  });

  it("leaves longer URIs, and finds the URI in prose, with escapes and as a prefixed name", async () => {
    const longer = ["/", ".1", "1", "#a", "-draft"]
      .map((end) => CORE_URI + end)
      .concat(`https://proxy.example/${CORE_URI}`);
    const example = (uri) =>
      `{"a": "See ${uri}. Or (${uri})", "b": "${uri.replaceAll("/", "\\/")}", "c": ${JSON.stringify(longer)}}`;
    const shapes = (value) => `@prefix c: <https://example.org/spec/core/> .\n<#a> <#b> ${value}, c:1.01 .\n`;
    const root = registerWith({ "person/example.json": example(CORE_URI), "person/rules.shacl": shapes("c:1.0") });
    await conformsTo({ root, write: true, replace: [{ from: CORE_URI, to: NEXT }] });
    expect(readText(root, "_sources/person/example.json")).toBe(example(NEXT));
    expect(readText(root, "_sources/person/rules.shacl")).toBe(shapes(`<${NEXT}>`));
  });

  it("warns of a URI that stands nowhere, and of a schema that keeps the old one", async () => {
    const root = registerWith();
    const unknown = await conformsTo({ root, replace: [{ from: `${CORE_URI}/`, to: NEXT }] });
    expect(unknown.diagnostics).toMatchObject([{ code: "uri-not-found", hint: `did you mean "${CORE_URI}"?` }]);
    const partial = await conformsTo({ root, name: "basic", replace: [{ from: CORE_URI, to: NEXT }] });
    expect(partial.diagnostics).toMatchObject([{ code: "edit-refused", file: "_sources/core/schema.yaml", line: 13 }]);
  });

  it.each([CORE_URI, `${CORE_URI}=`, `${CORE_URI}=urn:a"b`])("refuses %s", async (text) => {
    const { code, stderr } = await runCli(["-C", registerWith(), "conforms-to", "--write", "--replace", text]);
    expect([code, stderr.split(":")[0]]).toEqual([2, "error usage"]);
  });
});
