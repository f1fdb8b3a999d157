import { join } from "node:path";
import { expect, it } from "vitest";
import { checkShapes } from "../../src/index.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson } from "../support/folders.js";
import { findingsOf } from "./support.js";

const PERSON = {
  "person/schema.yaml": `type: object
required: ["@type"]
properties:
  "@type": { const: "ex:Person" }
  ex:age: { type: integer, maximum: 150 }
`,
  "person/context.jsonld": CONTEXT,
  "person/rules.shacl": `${PREFIXES}ex:P sh:targetClass ex:Person ;\n  sh:property [ sh:path ex:age ; sh:maxInclusive 120 ] .`,
};
const holder = (name) => ({
  [`${name}/schema.yaml`]: { type: "object", properties: { "ex:by": { $ref: "../person/schema.yaml" } } },
  [`${name}/context.jsonld`]: CONTEXT,
});
const withShapes = (shapes, more = {}) => ({ ...PERSON, "person/rules.shacl": PREFIXES + shapes, ...more });
const found = async (sources, options = {}, config = "") =>
  findingsOf(await checkShapes({ root: makeRegister(sources, config), ...options }));
const shapes = (root, ...args) => runCli(["-C", root, "shapes", ...args]);

it("prints the record with the two lines that disagree, and passes unless strict", async () => {
  const root = makeRegister(PERSON);
  const { code, stdout } = await shapes(root, "--check");
  expect(stdout).toContain("_sources/person/rules.shacl:4:34 warning shape-stricter");
  expect(stdout).toContain("schema: _sources/person/schema.yaml:5  ex:age: { type: integer, maximum: 150 }");
  expect(stdout).toContain('record of person: {"@type": "ex:Person", "ex:age": 121}');
  expect([code, (await shapes(root, "--check", "--strict")).code]).toEqual([0, 1]);
});

it("gives every block in JSON, and a disagreement only for the block that brings the shape", async () => {
  const root = makeRegister({ ...holder("book"), ...holder("song"), ...PERSON });
  await shapes(root, "--check", "--json", "-o", join(root, "out.json"));
  expect(readJson(root, "out.json").blocks).toMatchObject([
    { block: "book", diagnostics: [] },
    { block: "person", diagnostics: [{ severity: "warning", witness: { "@type": "ex:Person", "ex:age": 121 } }] },
    { block: "song", diagnostics: [] },
  ]);
});

it("gives a whole record of the block that is named, for a shape that it inherits", async () => {
  expect(await found({ ...holder("book"), ...PERSON }, { name: "book" })).toMatchObject([
    { block: "book", pointer: "/ex:by/ex:age", witness: { "ex:by": { "@type": "ex:Person", "ex:age": 121 } } },
  ]);
});

it("lets kit.rules silence a warning, or make it an error", async () => {
  const config = (level) => `kit:\n  rules:\n    shape-stricter: ${level}\n`;
  expect(await found(PERSON, {}, config("off"))).toEqual([]);
  expect((await shapes(makeRegister(PERSON, config("error")), "--check")).code).toBe(1);
});

it.each([
  ["a misspelt class", "sh:targetClass ex:Persn"],
  ["a misspelt property", "sh:targetSubjectsOf ex:aeg"],
  [
    "text in a query where the record has an IRI",
    `sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this WHERE { ?this a 'ex:Person' }" ]`,
  ],
])("names a shape that selects nothing: %s", async (_, target) => {
  const sources = withShapes(`ex:D ${target} ; sh:property [ sh:path ex:age ; sh:minCount 1 ] .`, holder("book"));
  expect(await found(sources)).toMatchObject([{ code: "shape-selects-nothing", block: "person", line: 3 }]);
});

it("counts a target that only an example, or only another block's record, meets", async () => {
  const sources = withShapes(
    "ex:A sh:targetClass ex:Pet ; sh:nodeKind sh:BlankNodeOrIRI .\nex:B sh:targetObjectsOf ex:by ; sh:class ex:Person .",
  );
  expect((await found(sources)).map(({ line }) => line)).toEqual([3, 4]);
  const example = { "@type": "ex:Person", "ex:has": { "@type": "ex:Pet" } };
  expect(await found({ ...sources, ...holder("book"), "person/example.json": example })).toEqual([]);
});

it("exits 2 for shapes that cannot be read, and still checks the other blocks", async () => {
  const root = makeRegister({ ...PERSON, "bad/schema.yaml": "type: object", "bad/rules.shacl": "ex:a ex:b" });
  const { code, stdout } = await shapes(root, "--check");
  expect([code, stdout]).toEqual([2, expect.stringMatching(/bad\/rules.shacl:1.* error [\s\S]*shape-stricter/)]);
});

it.each([[[]], [["--from-schema"]], [["person", "--check", "--from-schema"]], [["person", "--strict"]], [["nobody"]]])(
  "refuses the arguments %j",
  async (args) => expect(await shapes(makeRegister(PERSON), ...args)).toMatchObject({ code: 2, stdout: "" }),
);
