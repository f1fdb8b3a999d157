import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { build, initRegister, postprocess, rename, validateExamples, writeTypes } from "../../src/index.js";
import { helpInJson } from "../init/editor-support.js";
import { copyOwnRegister, makeRegister, readJson, temporaryFolder } from "../support/folders.js";
import { marked, refusal, renamed } from "./support.js";

const BASE = "https://example.org/blocks/";
const PERSON = {
  "schema.yaml":
    "properties:\n  home: {$ref: '«../place|../../place»/schema.yaml#/$defs/point'}\n  self: {$ref: ./schema.yaml}\nx-jsonld-context: «../..|../../..»/all.jsonld\n",
  "bblock.json": '{"$schema": "metaschema.yaml", "dependsOn": ["test.place"]}',
  "examples.yaml": "- snippets:\n  - ref: example«Person|Human»Short.json\n",
  "description.md": "![a](assets/a.png), see [it](«../place|../../place»/).\n",
  "assets/a.png": "\u0000PNG",
};
const OTHERS = {
  "place/schema.yaml": "$defs: {point: {type: array}}\n",
  "team/schema.yaml": `# Uses ../«person|agents/human»/schema.yaml.
properties:
  a: {$ref: ../«person|agents/human»/schema.yaml}
  b: {$ref: "bblocks://test.«person|agents.human»#/properties/home"}
  c: {$ref: ../«person/person|agents/human/human»Schema.json}
  d: {$ref: ../personal/schema.yaml}
  person: {const: person}
`,
  "team/bblock.json":
    '{"dependsOn": ["test.«person|agents.human»", "test.personal"], "isProfileOf": "bblocks://test.«person|agents.human»"}',
  "team/description.md": `[A](../«person|agents/human»/description.md#top), \`_sources/«person|agents/human»\`, ${BASE}_sources/«person|agents/human»/schema.yaml.\n`,
  "personal/schema.yaml": "true",
};
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const registerOf = () =>
  makeRegister(
    {
      ...under("person", marked(PERSON).before),
      "person/examplePersonShort.json": {},
      ...marked(OTHERS).before,
      "../all.jsonld": { "@context": {} },
    },
    `kit: {base-url: "${BASE}", term-codes: {P: person}}\n`,
  );

it("moves a block, with what leads into it and out of it, and says what breaks", async () => {
  const { changed, breaks, left } = await renamed(registerOf(), "block", "person", "agents/human");
  expect(changed).toMatchObject({
    ...marked(OTHERS).after,
    ...under("agents/human", { ...marked(PERSON).before, ...marked(PERSON).after, "exampleHumanShort.json": "{}\n" }),
    "person/schema.yaml": null,
    "bblocks-config.yaml": expect.stringContaining("{P: human}"),
  });
  expect(breaks).toEqual([
    expect.stringContaining(`${BASE}_sources/person/ move to ${BASE}_sources/agents/human/`),
    expect.stringContaining("bblocks://test.person becomes bblocks://test.agents.human"),
  ]);
  expect(left).toEqual(["team/schema.yaml:7 a mention"]);
});

it.each([
  ["into a folder of its own name", "person", "person/base"],
  ["to other letter case", "person", "Person"],
])("moves a block %s", async (_, from, to) => {
  const { changed } = await renamed(registerOf(), "block", from, to);
  expect(changed["team/schema.yaml"]).toContain(`a: {$ref: ../${to}/schema.yaml}`);
});

it.each([
  ["place", "name-taken"],
  ["Place", "name-taken"],
  ["_group/place", "name-taken"],
  ["../outside", "usage"],
  ["place/schema.yaml/a", "name-taken"],
])("refuses the path %s", async (to, code) => {
  expect(await refusal(registerOf(), "block", "person", to)).toMatchObject([{ code }]);
});

it("moves a folder, and leaves the generated files fresh and none behind", async () => {
  const root = copyOwnRegister();
  await build({ root, offline: true });
  await writeTypes({ root, offline: true });
  await rename("block", "profiles", "sets/profiles", { root, offline: true, write: true });
  await rename("block", "person", "human", { root, offline: true, write: true });
  expect(await build({ root, offline: true, check: true })).toMatchObject({ stale: [], missing: [] });
  expect((await writeTypes({ root, offline: true })).written).toEqual([]);
  expect(
    ["_sources/profiles", "build/jsonforms/profiles", "build/types/profiles"].filter((it) =>
      existsSync(join(root, it)),
    ),
  ).toEqual([]);
});

it("keeps the editor's settings right", async () => {
  const root = temporaryFolder();
  const { block } = await initRegister({ root, offline: true });
  const { changed } = await renamed(root, "block", block, "far/down/here/item", { offline: true });
  expect(changed["far/down/here/item/schema.yaml"]).toContain("$schema=../../../../../.vscode/bblocks/");
  await rename("block", block, "far/down/here/item", { root, offline: true, write: true });
  const properties = Object.keys(readJson(root, "_sources/far/down/here/item/resolvedSchema.json").properties);
  const { labels } = await helpInJson(root, "_sources/far/down/here/item/exampleNext.json", "{|}");
  expect(labels).toEqual(expect.arrayContaining(properties));
});

it("makes anew what postprocess wrote", async () => {
  const root = registerOf();
  await postprocess({ root });
  await renamed(root, "block", "person", "agents/human");
  await rename("block", "person", "agents/human", { root, write: true });
  expect(await postprocess({ root, check: true })).toMatchObject({ stale: [], missing: [] });
  expect(existsSync(join(root, "build/annotated/person"))).toBe(false);
});

it("makes the references in the OGC pipeline's outputs follow, and keeps their other bytes", async () => {
  const { before, after } = marked({
    "../build/register.json": `{"baseURL": "${BASE}", "bblocks": [{"itemIdentifier": "test.«a|c»", "schema": "${BASE}build/annotated/«a|c»/schema.yaml"}]}`,
    "../build/annotated/b/schema.yaml": `$ref: ${BASE}build/annotated/«a|c»/schema.yaml`,
  });
  const sources = { "a/schema.yaml": "true", "b/schema.yaml": "true", "../build/annotated/a/schema.yaml": "true" };
  const { changed } = await renamed(makeRegister({ ...before, ...sources }), "block", "a", "c");
  for (const [name, text] of Object.entries(after)) expect(changed[name.slice(3)]).toBe(text);
});

it("moves a block's entries in the baseline", async () => {
  const root = makeRegister({ "a/schema.yaml": "type: string", "a/exampleA.json": {} });
  await validateExamples({ root, updateBaseline: true, filter: "a" });
  await rename("block", "a", "group/b", { root, write: true });
  expect(readJson(root, "examples-baseline.json").faults).toMatchObject([
    { block: "group/b", file: "_sources/group/b/exampleB.json" },
  ]);
});
