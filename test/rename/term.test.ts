import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { conformsTo, initRegister, rename, validateExamples } from "../../src/index.js";
import { makeRegister, readText, temporaryFolder, writeTree } from "../support/folders.js";
import { EX, linesOf, marked, refusal, renamed, SH } from "./support.js";

const CONTEXT = `{"@context": {"ex": "${EX}"}}`;

async function expectMarked(files, ...request) {
  const { before, after } = marked(files);
  const result = await renamed(makeRegister(before), ...request);
  expect(result.changed).toEqual(after);
  return result;
}

describe("rename term", () => {
  it("lists no line of the schemas that `init` gave the editor", async () => {
    const root = temporaryFolder();
    await initRegister({ root });
    const { left } = await renamed(root, "term", "schema:description", "schema:abstract");
    expect(readText(root, ".vscode/settings.json")).toContain('"description"');
    expect(new Set(left.map((line) => line.split("/")[0]))).toEqual(new Set(["types"]));
  });

  it("finds the IRI by its meaning in each language, and lists what it is not sure of", async () => {
    const { left, checked } = await expectMarked(
      {
        "a/schema.yaml": `# About ex:«mail|email».\r
description: >-\r
  Give ex:«mail|email», not ex:mailbox\r
  or other:mail.\r
properties:\r
  'ex:«mail|email»': {type: string, x-ui: {label: "ex:«mail|email»"}}\r
  ex:mailbox: {$ref: "#/properties/ex%3A«mail|email»"}\r
  kind: {enum: [ex:«mail|email», ex:mail2], default: "${EX}«mail|email»"}\r
  code: {pattern: "^ex:mail$"}\r
required: &needed [ex:«mail|email»]\r
dependentRequired: {ex:«mail|email»: *needed}\r
`,
        "a/context.jsonld": `{"@context": {"ex": "${EX}", "post": {"@id": "ex:«mail|email»"}, "other": "urn:other:"}}`,
        "a/rules.shacl": `${SH}@prefix e: <${EX}> . @base <${EX}> .
e:S sh:targetSubjectsOf e:«mail|email» ; # e:«mail|email»
  sh:property [ sh:path <«mail|email»> ; sh:maxCount 1 ; sh:message "one <${EX}«mail|email»>" ], [ sh:path e:mailbox ] ;
  sh:sparql [ sh:select """PREFIX q: <${EX}>
    SELECT $this WHERE { $this q:«mail|email» ?mail . FILTER(?mail = "") }""" ] .
`,
        "a/example.json": `{"ex:«mail|email»": "a", "link": "${EX.replaceAll("/", "\\/")}«mail|email»", "ex:mailbox": "b"}`,
        "a/examples.yaml": `- snippets:
    - language: json
      code: |
        {
          "ex:«mail|email»": "a"
        }
    - {language: json, code: "{\\"ex:«mail|email»\\": \\"a\\"}"}
    - {language: yaml, code: {ex:«mail|email»: a}}
    - {language: turtle, code: '@prefix t: <${EX}> . [] t:«mail|email» "it''s" .'}
    - {language: xml, code: '<x:«mail|email» xmlns:x="${EX}"></x:«mail|email»>'}
`,
        "a/tests/two-fail.ttl": `<urn:a> <${EX}«mail|email»> 1, 2 .`,
        "a/semantic-uplift.yaml": `additionalSteps:
  - {type: jq, code: '.["ex:mail"] as $x | .'}
  - {type: sparql-update, code: "PREFIX ex: <${EX}> INSERT { ?s ex:seen true } WHERE { ?s ex:«mail|email» ?o }"}
`,
        "a/description.md": `See \`ex:«mail|email»\`, [this](${EX}«mail|email») and ${EX}mail/box.\nSend mail.\n`,
        "b/schema.yaml": "properties: {ex:mail: true}",
        "b/context.jsonld": '{"@context": {"ex": "https://example.com/else#"}}',
      },
      ...["term", `${EX}mail`, `${EX}email`],
    );
    expect(checked).toBe(6);
    expect(left).toEqual([
      "a/description.md:1 a mention",
      "a/description.md:2 a mention",
      "a/schema.yaml:9 in a pattern",
      "a/semantic-uplift.yaml:2 in a program",
      "b/schema.yaml:1 here ex:mail means https://example.com/else#mail",
    ]);
  });

  it("renames the keys and types that @vocab completes, and leaves a term that has its own IRI", async () => {
    await expectMarked(
      {
        "a/context.jsonld": `{"@context": {"@vocab": "${EX}", "«name|label»": {"@container": "@set"}, "alias": "«name|label»"}}`,
        "a/schema.yaml":
          "properties: {«name|label»: {type: string}, '@type': {const: «name|label»}, kind: {const: name}}\nrequired: [«name|label»]",
        "a/example.json": '{"@type": "«name|label»", "«name|label»": "name", "alias": "b", "kind": "name"}',
        "a/bblock.json": '{"name": "A"}',
        "b/context.jsonld": `{"@context": {"@vocab": "urn:b:", "name": "${EX}«name|label»"}}`,
        "b/schema.yaml": "properties: {name: true}",
        "b/example.json": '{"name": "b"}',
      },
      ...["term", `${EX}name`, `${EX}label`],
    );
  });

  it("declares the prefix of another namespace where it is missing, and takes it out on the way back", async () => {
    await expectMarked(
      {
        "a/context.jsonld": `{"@context": {\n  "ex": "${EX}"«|, "dc": "urn:dc:"»\n}}`,
        "a/schema.yaml": "required: [«ex:name|dc:title»]",
        "a/example.json": '{"«ex:name|dc:title»": "a"}',
        "a/example2.json": `{"@context": {"ex": "${EX}"«|, "dc": "urn:dc:"»}, "«ex:name|dc:title»": "a"}`,
        "a/rules.shacl": `${SH}@prefix ex: <${EX}> .«| @prefix dc: <urn:dc:> .»
ex:S sh:targetSubjectsOf «ex:name|dc:title» ; sh:declare [ sh:prefix "ex" ; sh:namespace "${EX}" ] ;
  sh:sparql [ sh:prefixes ex:S ; sh:select "«|PREFIX dc: <urn:dc:> »SELECT $this WHERE { $this «ex:name|dc:title» 0 }" ] .`,
        "b/schema.yaml": "required: [«ex:name|dc:title»]",
        "b/examples.yaml": `- prefixes:\n    ex: ${EX}«|\n    "dc": "urn:dc:" # for a renamed term»\n  snippets: [{language: json, code: '{"«ex:name|dc:title»": 1}'}]\n`,
        "c/schema.yaml": "true",
        "c/data.ttl": `@prefix dc: <urn:dc:> .\n@prefix ex: <${EX}> .\nex:a «ex:name|dc:title» dc:b .`,
      },
      ...["term", "ex:name", "dc:title"],
    );
  });

  it("takes the key of a definition, and a record's own `prefixes`, for no more than they are", async () => {
    await expectMarked(
      {
        "a/context.jsonld": `{"@context": {"@vocab": "${EX}", "ex": "${EX}"}}`,
        "a/schema.yaml":
          "$ref: '#/$defs/name'\n$defs: {name: {$ref: '#/$defs/default'}, default: {required: [«name|label»]}}",
        "a/example.json": '{"«name|label»": 1, "prefixes": {"ex": "urn:other:"}, "ex:«name|label»": 2}',
      },
      ...["term", "ex:name", "ex:label"],
    );
  });

  it("gives each text its own prefix back, after a move to another namespace", async () => {
    const DC = "http://purl.org/dc/terms/";
    const usual = `{"@context": {"ex": "${EX}",\n"dc": "${DC}"}}`;
    await expectMarked(
      {
        ...Object.fromEntries(
          ["b", "c", "d"].flatMap((it) => [
            [`${it}/context.jsonld`, usual],
            [`${it}/schema.yaml`, "true"],
          ]),
        ),
        "a/schema.yaml": "description: _«my:name|dc:title»_, not my:name_",
        "a/context.jsonld": `{"@context": {"my": "${EX}",\n"dc": "${DC}",\n"name": "«my:name|dc:title»"}}`,
        "a/examples.yaml": `prefixes: {p: "${EX}"}\nexamples:\n- snippets:\n  - language: turtle\n    code: |\n      «|@prefix dc: <${DC}> . »<urn:a> «p:name|dc:title» 1 .\n`,
      },
      ...["term", `${EX}name`, "dc:title"],
    );
  });

  it("lists a pattern that spells a part of the old name", async () => {
    const files = {
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "required: [ex:«depth|deep»]\npatternProperties:\n  ^ex:dep: {}\n  '^ex:': {}",
    };
    expect((await expectMarked(files, "term", "ex:depth", "ex:deep")).left).toEqual(["a/schema.yaml:3 in a pattern"]);
  });

  it("warns of an imported schema that keeps the old name", async () => {
    const urlMap = { "https://example.com/": writeTree({ "base.yaml": "properties: {ex:a: {type: string}}" }) };
    const root = makeRegister({
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "$ref: https://example.com/base.yaml\nrequired: [ex:a]",
    });
    const { diagnostics } = await rename("term", "ex:a", "ex:b", { root, urlMap, offline: true });
    expect(linesOf(diagnostics, "warning")).toEqual([expect.stringMatching(/base.yaml:1 .* speaking of "ex:a"/)]);
  });

  it("writes through no link that leads out of the register, and says so", async () => {
    const root = makeRegister({ "a/context.jsonld": CONTEXT, "a/schema.yaml": "required: [ex:a]" });
    const outside = writeTree({ "notes.md": "ex:a" });
    symlinkSync(outside, join(root, "notes"), "junction");
    const { diagnostics } = await rename("term", "ex:a", "ex:b", { root, write: true });
    expect(diagnostics).toMatchObject([{ code: "not-renamed", severity: "warning", file: "notes" }]);
    expect(readText(outside, "notes.md")).toBe("ex:a");
  });

  it("keeps a file's encoding and its byte-order mark", async () => {
    const root = makeRegister({ "a/context.jsonld": CONTEXT, "a/schema.yaml": "\ufeffrequired: [ex:a] # é" });
    writeFileSync(join(root, "_sources/a/example.json"), Buffer.from('\ufeff{"ex:a": "é"}', "utf16le"));
    writeFileSync(join(root, "_sources/a/old.md"), Buffer.from("caf\xe9\nex:a", "latin1"));
    const { changed, left } = await renamed(root, "term", "ex:a", "ex:b");
    expect(Buffer.from(changed["a/example.json"], "latin1").toString("utf16le")).toBe('\ufeff{"ex:b": "é"}');
    expect(Buffer.from(changed["a/schema.yaml"], "latin1").toString()).toBe("\ufeffrequired: [ex:b] # é");
    expect(left).toEqual(["a/old.md:2 in a file that is not UTF-8"]);
  });

  it("changes the settings and the baseline, so that a known fault stays known", async () => {
    const files = {
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "properties: {ex:a: {type: string}}",
      "a/example.json": { "ex:a": 1 },
    };
    const root = makeRegister(files, "kit: {conforms-to-path: ex:about/ex:a}\n");
    await validateExamples({ root, updateBaseline: true, filter: "a" });
    const { changed } = await renamed(root, "term", "ex:a", "ex:b");
    expect(changed["bblocks-config.yaml"]).toContain("ex:about/ex:b}");
    await rename("term", "ex:a", "ex:b", { root, write: true });
    const { baseline } = await validateExamples({ root, baseline: join(root, "examples-baseline.json"), filter: "a" });
    expect([baseline.known.length, baseline.added, baseline.gone]).toEqual([1, [], []]);
  });

  it("changes the records that are named, also once the register has the new name", async () => {
    const root = makeRegister({
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "properties: {ex:a: true}\nrequired: [ex:a]",
    });
    const own = `{"@context": {"e": "${EX}"}, "e:«a|b»": 1.50}`;
    const { before, after } = marked({
      "one.json": own,
      "many.jsonl": `{"ex:«a|b»": 1}\r\n\r\n${own}\n`,
      "late.yaml": "ex:«a|b»: 1",
    });
    const folder = writeTree(before);
    const files = (...names) => names.map((it) => join(folder, it));
    await rename("term", "ex:a", "ex:b", { root, write: true, files: files("one.json", "many.jsonl") });
    const late = await rename("term", "ex:a", "ex:b", { root, write: true, files: files("late.yaml") });
    expect(late.files).toHaveLength(1);
    for (const [name, text] of Object.entries(after)) expect(readText(folder, name)).toBe(text);
  });

  it("lets a folder of records follow past a changelog, and says which files it passes over", async () => {
    const root = makeRegister({
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "required: [ex:b]",
      "../CHANGES.md": "ex:a is now ex:b.",
    });
    const folder = writeTree({ "one.ttl": `<urn:x> <${EX}a> 1 .`, "two.yaml": "ex:a: 1" });
    const { files, diagnostics } = await rename("term", "ex:a", "ex:b", { root, write: true, files: [folder] });
    expect([files.length, readText(folder, "one.ttl")]).toEqual([1, `<urn:x> <${EX}b> 1 .`]);
    expect(diagnostics).toMatchObject([{ code: "files-skipped" }]);
  });

  it.each([
    ["ex:a", "ex:b", "name-taken"],
    ["ex:none", "ex:c", "name-not-found"],
    ["a", "c", "usage"],
    ["ex:a", "xe:c", "usage"],
    ["ex:a", `${EX}a`, "usage"],
    ["ex:a", `${EX}"c`, "usage"],
  ])("refuses %s to %s", async (from, to, code) => {
    const root = makeRegister({ "a/context.jsonld": CONTEXT, "a/schema.yaml": "required: [ex:a, ex:b]" });
    expect(await refusal(root, "term", from, to)).toMatchObject([{ code }]);
  });

  it("writes nothing where a verdict would change, and never edits an imported file", async () => {
    const root = makeRegister({
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "$ref: https://example.com/base.yaml",
      "a/example.json": { "ex:a": 1 },
      "../mirror/base.yaml": "required: [ex:a]",
    });
    const options = { urlMap: { "https://example.com/": join(root, "mirror") } };
    expect(await refusal(root, "term", "ex:a", "ex:b", options)).toMatchObject([
      {
        code: "rename-unsafe",
        file: "_sources/a/example.json",
        message: expect.stringMatching(/passes, and then fails/),
        hint: expect.stringContaining("ex:a"),
      },
    ]);
  });

  it("writes nothing where a graph would keep the old IRI", async () => {
    const root = makeRegister({
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "true",
      "a/example.json": { "ex:a": 1 },
      "a/semantic-uplift.yaml": `additionalSteps: [{type: jq, code: '.["ex:" + "a"] //= 2'}]`,
    });
    const [{ message }] = await refusal(root, "term", "ex:a", "ex:b");
    expect(message).toMatch(/its graph would not be the old one .* has \[\] <https:\/\/example.org\/ns\/a>/);
  });
});

describe("rename namespace", () => {
  const NEW = "https://example.org/v2#";
  const moved = `«${EX}|${NEW}»`;
  const FILES = {
    "a/context.jsonld": `{"@context": {"@vocab": "${moved}", "ex": "${moved}", "deep": "${moved}deep/", "near": "https://example.org/ns2/"}}`,
    "a/schema.yaml": `properties:\n  '@context': {properties: {ex: {const: '${moved}'}}}\n  id: {pattern: '^https://example\\.org/ns/'}\nrequired: [ex:a]\n`,
    "a/example.json": `{"@context": {"ex": "${moved}"}, "ex:a": {"@id": "${moved}b"}, "deep:c": 1, "near:d": 2, "plain": 3}`,
    "a/rules.shacl": `${SH}@prefix ex: <${moved}> .\nex:S sh:targetSubjectsOf <${moved}a> ; sh:declare [ sh:prefix "e" ; sh:namespace "${moved}" ] .`,
    "a/description.md": `[a](${moved}a), ex:a, and https://proxy.example/${EX}a\n`,
  };

  it("changes each IRI that starts with it, and each prefix that is bound to it", async () => {
    const { left } = await expectMarked(FILES, "namespace", EX, NEW);
    expect(left).toEqual(["a/description.md:1 a mention", "a/schema.yaml:3 in a pattern"]);
  });

  it("changes the names under a shorter prefix", async () => {
    const files = {
      "a/context.jsonld": CONTEXT,
      "a/schema.yaml": "true",
      "a/example.json": '{"ex:«v1|v2»/a": 1, "ex:v10/a": 2}',
      "a/data.ttl": `@prefix ex: <${EX}> . ex:«v1|v2»\\/a a ex:b .`,
    };
    await expectMarked(files, "namespace", `${EX}v1/`, `${EX}v2/`);
  });

  it("refuses a namespace that is in use", async () => {
    const root = makeRegister(marked(FILES).before);
    expect(await refusal(root, "namespace", EX, "https://example.org/ns2/")).toMatchObject([
      { code: "name-taken", file: "_sources/a/context.jsonld" },
    ]);
  });

  it("conforms-to --replace reaches contexts, and lists a pattern", async () => {
    const root = makeRegister(marked(FILES).before);
    const { written, diagnostics } = await conformsTo({ root, write: true, replace: [{ from: EX, to: NEW }] });
    expect(written).toContain("_sources/a/context.jsonld");
    expect(readText(root, "_sources/a/context.jsonld")).toContain(`"ex": "${NEW}", "deep": "${EX}deep/"`);
    expect(linesOf(diagnostics, "info")).toEqual(
      expect.arrayContaining(["a/schema.yaml:3 in a pattern", "a/context.jsonld:1 a mention"]),
    );
    expect(diagnostics.at(-1).hint).toContain("rename namespace");
  });
});
