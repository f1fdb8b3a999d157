import { join } from "node:path";
import { expect, it } from "vitest";
import { rename } from "../../src/index.js";
import { makeRegister, readText, writeTree } from "../support/folders.js";
import { EX, linesOf, marked, refusal, renamed } from "./support.js";

const K = "«name|label»";
const AGENTS = {
  "person/schema.yaml": `properties:\n  kind: {const: person}\n  ${K}: {type: string}\n  nick: {$ref: "#/properties/${K}"}\nrequired: [${K}]\ndependentRequired: {nick: [${K}]}\ndefault: {${K}: x}\n`,
  "person/context.jsonld": `{"@context": {"${K}": "${EX}personName"}}`,
  "person/bblock.json": '{"name": "Person"}',
  "person/example.json": `{"${K}": "Ada"}`,
  "person/tests/number-fail.json": `{"${K}": 1}`,
  "person/description.md": "Each has a name.\n",
  "org/schema.yaml": "properties:\n  kind: {const: org}\n  name: {type: string}\nrequired: [name]\n",
  "org/context.jsonld": `{"@context": {"name": "${EX}orgName"}}`,
  "org/example.json": '{"name": "ACME"}',
  "paper/schema.yaml": `allOf:
  - properties:
      name: {type: string}
      author: {type: array, items: {$ref: ../person/schema.yaml}}
      owner: {$ref: ../org/schema.yaml}
  - properties:
      author: {items: {properties: {${K}: {maxLength: 9}}}}
      initial: {$ref: "../person/schema.yaml#/properties/${K}"}
`,
  "paper/context.jsonld": `{"@context": {"name": "${EX}title", "author": "${EX}author", "owner": "${EX}owner"}}`,
  "paper/examples.yaml": `- snippets:
    - language: json
      code: |
        {"name": "T", "author": [{"${K}": "Ada"}], "owner": {"name": "ACME"}}
`,
  "paper/uischema.json": `{"elements": [{"scope": "#/properties/name"}, {"scope": "#/properties/author", "options": {"detail": {"scope": "#/properties/${K}"}}}]}`,
};

async function expectMarked(files, from, to, block, config) {
  const { before, after } = marked(files);
  const result = await renamed(makeRegister(before, config), "key", from, to, { in: block });
  const decoded = Object.entries(result.changed).map(([name, it]) => [
    name,
    it && Buffer.from(it, "latin1").toString(),
  ]);
  expect(Object.fromEntries(decoded)).toMatchObject(after);
  return { ...result, others: Object.keys(result.changed).filter((name) => !(name in after)) };
}

it("renames a key in its block and in those that use it, and leaves another block's", async () => {
  const { left, others, changed } = await expectMarked(
    AGENTS,
    "name",
    "label",
    "person",
    "kit: {term-code-path: author/name}\n",
  );
  expect(others).toEqual(["bblocks-config.yaml"]);
  expect(changed["bblocks-config.yaml"]).toContain("author/label");
  expect(left).toEqual(
    ["paper/context.jsonld", "paper/uischema.json", "person/description.md"].map((it) => `${it}:1 a mention`),
  );
});

it("goes by the branch that an object fits, and lists a rule that is about both", async () => {
  const { left, others } = await expectMarked(
    {
      "person/schema.yaml": `properties: {kind: {const: person}, ${K}: {type: string}}`,
      "org/schema.yaml": "properties: {kind: {const: org}, name: {type: string}}",
      "list/schema.yaml":
        "items:\n  oneOf: [$ref: ../org/schema.yaml, $ref: ../person/schema.yaml]\n  dependentRequired: {name: [kind]}",
      "list/example.json": `[{"kind": "org", "name": "A"}, {"kind": "person", "${K}": "B"}]`,
      "list/tests/a-fail.json": `[{"kind": "person", "${K}": 1}, {"kind": "org", "name": 1}]`,
    },
    ...["name", "label", "person"],
  );
  expect([others, left]).toEqual([[], [expect.stringMatching(/^list\/schema.yaml:3 .* in one branch/)]]);
});

it("keeps the old term in a context that another block shares", async () => {
  const shared = "x-jsonld-context: ../../all.jsonld\n";
  const context = `{\n  "@context": {\n    "name": {"@id": "${EX}n", "@type": "@id"}«|,\n    "label": {"@id": "${EX}n", "@type": "@id"}»\n  }\n}`;
  const { before, after } = marked({ context });
  const root = makeRegister({
    "a/schema.yaml": `${shared}properties: {name: true}`,
    "b/schema.yaml": `${shared}properties: {name: true}`,
    "b/example.json": { name: "urn:b" },
    "../all.jsonld": before.context,
  });
  expect((await renamed(root, "key", "name", "label", { in: "a" })).changed["all.jsonld"]).toBe(after.context);
});

it("defines a term for a key that had its meaning from a prefix or from @vocab", async () => {
  const key = "«ex:name|name»";
  await expectMarked(
    {
      "a/schema.yaml": `properties: {'${key}': true}`,
      "a/context.jsonld": `{"@context": {"ex": "${EX}"«|, "name": "ex:name"»}}`,
      "a/example.json": `{"@context": {"ex": "${EX}", "ex:name": {"@container": "@list"}«|, "name": {"@id": "ex:name", "@container": "@list"}»}, "${key}": [1]}`,
    },
    ...["ex:name", "name", "a"],
  );
  await expectMarked(
    {
      "a/schema.yaml": `properties: {${K}: true}`,
      "a/context.jsonld": `{"@context": {"@vocab": "${EX}"«|, "label": "${EX}name"»}}`,
      "a/example.json": `{"${K}": 1}`,
    },
    ...["name", "label", "a"],
  );
});

it("gives a block a context where it needs one for that", async () => {
  const { changed } = await expectMarked(
    {
      "a/schema.yaml": "properties: {«ex:name|name»: true}",
      "a/examples.yaml": `- prefixes: {ex: "${EX}"}\n  snippets: [{language: json, code: {«ex:name|name»: 1}}]`,
    },
    ...["ex:name", "name", "a"],
  );
  expect(JSON.parse(changed["a/context.jsonld"])).toEqual({ "@context": { name: `${EX}name` } });
});

it("follows schema-ref and json-path", async () => {
  await expectMarked(
    {
      "a/schema.yaml": `properties: {${K}: {type: object, properties: {${K}: {type: string}}}}`,
      "a/examples.yaml": `- snippets:\n  - {language: json, code: '{"${K}": "a"}', schema-ref: "#/properties/${K}"}\n  - {ref: all.json, json-path: $.second}`,
      "a/all.json": `{"first": {"name": 1}, "second": {"${K}": {}}}`,
    },
    ...["name", "label", "a"],
  );
});

it("warns of another block's rule for the very same key", async () => {
  const { diagnostics } = await expectMarked(
    {
      "a/schema.yaml": `properties: {${K}: true}`,
      "b/schema.yaml": "properties: {name: {type: string}}",
      "both/schema.yaml": "allOf: [$ref: ../a/schema.yaml, $ref: ../b/schema.yaml]",
    },
    ...["name", "label", "a"],
  );
  expect(linesOf(diagnostics, "warning")).toEqual([expect.stringMatching(/^b\/schema.yaml:1 this schema goes on/)]);
});

it("changes records by the block that each fits, before and after the register", async () => {
  const root = makeRegister(marked(AGENTS).before);
  const { before, after } = marked({
    "a.jsonl": `{"${K}": "Ada"}\n{"name": "T", "author": [{"${K}": "Ada"}]}\n`,
    "b.json": `{"name": "T", "author": [{"${K}": "B"}]}`,
  });
  const folder = writeTree(before);
  for (const [name, text] of Object.entries(after)) {
    await rename("key", "name", "label", { root, in: "person", write: true, files: [join(folder, name)] });
    expect(readText(folder, name)).toBe(text);
  }
});

it.each([
  ["name", "nick", "person", "name-taken", undefined],
  ["nmae", "label", "person", "name-not-found", 'did you mean "name"?'],
  ["kind", "sort", "paper", "name-not-found", "it has that key from org"],
  ["name", "ex:name", "person", "usage", "`rename term` changes the IRI too"],
  ["name", "label", undefined, "usage", undefined],
])("refuses %s to %s in %s", async (from, to, block, code, hint) => {
  const [fault] = await refusal(makeRegister(marked(AGENTS).before), "key", from, to, { in: block });
  expect([fault.code, fault.hint]).toEqual([code, hint]);
});

it("finds a key that is escaped, defined twice, listed in x-ui, or in an example that stands alone", async () => {
  const key = "«gr\\u00f6\\u00dfe|h\\u00f6he»";
  const plain = "«größe|höhe»";
  const { others } = await expectMarked(
    {
      "a/schema.yaml": `properties: {${plain}: {}}\nrequired: [${plain}]\nx-ui: {label: größe, order: [${plain}]}\n`,
      "a/context.jsonld": `{"@context": {"${plain}": "${EX}old", "${plain}": "${EX}größe"}}`,
      "a/example.json": `{"${key}": 1}`,
      "a/tests/alone.jsonld": `{"@context": {"@vocab": "${EX}"«|, "höhe": "${EX}größe"»}, "${plain}": 1}`,
    },
    ...["größe", "höhe", "a"],
  );
  expect(others).toEqual([]);
});

it("keeps the old term for an example that is no file of the register", async () => {
  const urlMap = { "https://example.org/data/": writeTree({ "a.json": { name: "Ada" } }) };
  const root = makeRegister({
    "a/schema.yaml": "properties: {name: {}}",
    "a/context.jsonld": `{"@context": {"name": "${EX}name"}}`,
    "a/examples.yaml": "- snippets: [{language: json, ref: 'https://example.org/data/a.json'}]",
  });
  const { changed, diagnostics } = await renamed(root, "key", "name", "label", { in: "a", urlMap, offline: true });
  expect(JSON.parse(changed["a/context.jsonld"])["@context"]).toEqual({ name: `${EX}name`, label: `${EX}name` });
  expect(linesOf(diagnostics, "warning")).toEqual([expect.stringContaining('keeps the key "name"')]);
});

it("gives a keyword its alias in an example that stands alone", async () => {
  const files = {
    "a/schema.yaml": 'properties: {"«@type|kind»": {}}',
    "a/tests/alone.jsonld": `{"@context": {"ex": "${EX}"«|, "kind": "@type"»}, "«@type|kind»": "ex:A"}`,
  };
  await expectMarked(files, "@type", "kind", "a");
});
