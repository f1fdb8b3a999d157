import { describe, expect, it } from "vitest";
import { RULES } from "../../src/check/audit/rules.js";
import { audit } from "../../src/index.js";
import { makeRegister, PROJECT, readText } from "../support/folders.js";
import { CLEAN, CORE_URI, findingsIn, registerWith } from "./support.js";

const META = "person/bblock.json";
const SCHEMA = "person/schema.yaml";
const SHAPES = "person/rules.shacl";
const LISTING = "person/examples.yaml";
const MINIMAL = "person/examplePersonMinimal.json";
const PROFILE = "profiles/basic/schema.yaml";
const inEmail = (lines) => ({ [SCHEMA]: ["    type: string\nrequired", `${lines}\nrequired`] });
const inProfile = (lines) => ({ [PROFILE]: `${CLEAN[PROFILE]}  - properties:\n${lines}\n` });
const withoutEntry = (title) => CLEAN[LISTING].replace(new RegExp(`  - title: ${title}\n(    .*\n)*`), "");

/** What is planted, how, and all that the audit then finds. */
const FAULTS = [
  ["no bblock.json", { [META]: null }, `error metadata-missing ${META}`],
  ["no schema", { "new/bblock.json": CLEAN[META], "new/description.md": "" }, "error schema-missing new/schema.yaml"],
  ["no description", { "person/description.md": null }, "warning description-missing person/description.md"],
  ["no context", { "core/context.jsonld": null }, "warning context-missing core/context.jsonld"],
  [
    "no shapes",
    { "core/rules.shacl": null },
    "info shapes-missing core/rules.shacl",
    "info shapes-coverage core/schema.yaml:3",
    `info shapes-coverage ${PROFILE}:1`,
  ],
  ["a file of an earlier name", { "person/humanSchema.json": "{}" }, "warning leftover-file person/humanSchema.json"],
  ["the folder of a moved block", { "old/resolvedSchema.json": "{}" }, "warning leftover-file old/resolvedSchema.json"],
  [
    "the form of a removed block",
    { "../build/jsonforms/old/schema.json": "{}" },
    "warning leftover-file build/jsonforms/old",
  ],

  ["a misspelt field", { [META]: ["itemClass", "itemclass"] }, `error metadata-required ${META}:7`],
  ["no link", { [META]: ['"link"', '"x"'] }, `warning metadata-recommended ${META}:1`],
  ["an unknown status", { [META]: ['"stable"', '"draft"'] }, `error metadata-value ${META}:5`],
  ["a version as a number", { [META]: ['"1.0"', "1.0"] }, `error metadata-value ${META}:9`],
  ["a mistyped date", { [META]: ["2026-01-03", "2026-01=03"] }, `error metadata-date ${META}:10`],
  ["a day that does not exist", { [META]: ["2026-01-03", "2026-02-30"] }, `error metadata-date ${META}:10`],
  ["a date without a time", { [META]: ["T00:00:00Z", ""] }, `error metadata-date ${META}:6`],

  ["a count as text", inEmail("    minItems: one"), `error invalid-schema ${SCHEMA}:12`],
  ["a title as a list", inEmail("    title: [a]"), `error invalid-schema ${SCHEMA}:12`],
  [
    "a name required twice",
    { [SCHEMA]: ["[schema:name]", "[schema:name, schema:name]"] },
    `error invalid-schema ${SCHEMA}:13`,
  ],
  ["a misspelt keyword", { [SCHEMA]: ["minLength", "minLenght"] }, `warning keyword-misspelt ${SCHEMA}:10`],
  ["ref without its $", inEmail("    ref: other.yaml"), `warning keyword-misspelt ${SCHEMA}:12`],
  ["a property among the keywords", inEmail("    name: {type: string}"), `warning keyword-unknown ${SCHEMA}:12`],
  [
    "@type as a string in a schema",
    { [SCHEMA]: ["type: array", "type: [array, string]"] },
    `warning type-not-array ${SCHEMA}:4`,
  ],
  [
    "a ref to the JSON copy",
    { "core/schema.yaml": ["person/schema.yaml", "person/personSchema.json"] },
    "error ref-to-generated core/schema.yaml:17",
  ],
  [
    "a ref to a copy under an earlier name",
    { "person/humanSchema.json": "{}", [PROFILE]: `${CLEAN[PROFILE]}  - $ref: ../../person/humanSchema.json\n` },
    `error ref-to-generated ${PROFILE}:3`,
  ],
  [
    "an unused definition",
    { "core/schema.yaml": ["$defs:\n", "$defs:\n  A: {items: {$ref: '#/$defs/A'}}\n"] },
    "warning unused-definition core/schema.yaml:16",
  ],
  [
    "bounds that cross",
    inEmail("    {type: string, minLength: 50, maxLength: 40}"),
    "error schema-violation person/examplePersonComplete.json:3",
    `warning unsatisfiable ${SCHEMA}:12`,
  ],
  [
    "types that clash",
    inProfile("      schema:author:\n        properties:\n          schema:email: {const: 1}"),
    `warning unsatisfiable ${PROFILE}:6`,
    `info example-coverage ${PROFILE}:6`,
  ],
  ["a quote indented too little", inEmail("    title: 'one\n    two'"), `warning lenient-yaml ${SCHEMA}:13`],
  ["a comment without a space", inEmail("    title: 'one'# two"), `warning lenient-yaml ${SCHEMA}:12`],
  [
    "a patch with a type",
    inProfile("      schema:subjectOf:\n        type: object"),
    `warning patch-replaces ${PROFILE}:4`,
  ],
  [
    "a profile's own property",
    inProfile("      schema:name: {type: string}"),
    "warning context-missing profiles/basic/context.jsonld",
    `warning profile-inline-property ${PROFILE}:4`,
    "info shapes-missing profiles/basic/rules.shacl",
    `info example-coverage ${PROFILE}:4`,
  ],

  [
    "a ref to no file",
    { [LISTING]: `${CLEAN[LISTING]}      - ref: exampleOther.json\n` },
    `error example-ref-missing ${LISTING}:13`,
  ],
  ["an invalid example", { [MINIMAL]: ['"Sample"', '""'] }, `error schema-violation ${MINIMAL}:3`],
  [
    "@type as a string in an example",
    { [MINIMAL]: ['"Sample"', '"Sample",\n"schema:knows": {"@type": "schema:Person"}'] },
    `warning type-not-array ${MINIMAL}:4`,
  ],
  ["an omitted example", { [LISTING]: withoutEntry("Small") }, `warning example-unlisted ${MINIMAL}:1`],
  [
    "no minimal example",
    { [LISTING]: withoutEntry("Small"), [MINIMAL]: null },
    `warning minimal-example-missing ${LISTING}:2`,
  ],
  [
    "no complete example",
    { [LISTING]: withoutEntry("Large"), "person/examplePersonComplete.json": null },
    `warning complete-example-missing ${LISTING}:2`,
    `info example-coverage ${SCHEMA}:11`,
  ],
  [
    "no example",
    { [LISTING]: null, [MINIMAL]: null, "person/examplePersonComplete.json": null },
    "warning examples-missing person",
  ],
  [
    "https in examples.yaml",
    { [LISTING]: ["http://schema.org/", "https://schema.org"] },
    `warning schema-org-namespace ${LISTING}:3`,
  ],
  [
    "https in an example",
    { [MINIMAL]: ["{", '{"@context": [{"schema": "https://schema.org/"}],'] },
    `warning schema-org-namespace ${MINIMAL}:1`,
  ],
  [
    "a prefix in an example",
    { [MINIMAL]: ['"Sample"', '"Sample",\n"foaf:age": 1'] },
    `warning prefix-undeclared ${MINIMAL}:4`,
  ],
  [
    "a prefix in a schema",
    { [SCHEMA]: ["const: schema:Person", "enum: [schema:Person, foaf:Person]"] },
    `warning prefix-undeclared ${SCHEMA}:7`,
  ],
  [
    "a slash in a shape",
    { "core/rules.shacl": [CORE_URI, `${CORE_URI}/`] },
    "warning conformance-trailing-slash core/rules.shacl:10",
  ],

  ["Turtle that does not parse", { [SHAPES]: ["s:Person ;", "x:Person ;"] }, `error shapes-syntax ${SHAPES}:6`],
  [
    "a file without shapes",
    { "profiles/basic/rules.shacl": "# To do.\n" },
    "warning shapes-empty profiles/basic/rules.shacl:1",
  ],
  ["an unknown term", { [SHAPES]: ["sh:minCount", "sh:minValue"] }, `warning shapes-unknown-term ${SHAPES}:7`],
  [
    "a property without a shape",
    { [SHAPES]: ["sh:path s:email", "sh:path s:name # s:email\n"] },
    `info shapes-coverage ${SCHEMA}:11`,
  ],
  [
    "a broken block that others use",
    { [SCHEMA]: "a: [" },
    `error syntax ${SCHEMA}:1`,
    "error checks-skipped core/schema.yaml",
    `error checks-skipped ${PROFILE}`,
  ],
];

/** What looks like a fault and is none. */
const FINE = [
  ["the class of an API's response", { [META]: ['"itemClass": "schema"', '"itemClass": "response"'] }],
  ["required on a string", inEmail("    type: string\n    required: [a]\n    additionalProperties: false")],
  [
    "required inside a string's allOf",
    inEmail("    type: string\n    allOf: [{required: [a], additionalProperties: false}]"),
  ],
  ["extensions and OpenAPI's keywords", inEmail("    x-note: 1\n    nullable: false\n    xml: {name: mail}")],
  ["keyword-like names in data", inEmail("    default: {minLenght: 1, $ref: personSchema.json}")],
  ["a quote that is indented enough", inEmail("    title: 'one\n      two'\n    examples: [\n      a\n    ]")],
  [
    "a typed value",
    { [MINIMAL]: ['"Sample"', '"Sample", "schema:birthDate": {"@type": "schema:Date", "@value": "2000"}'] },
  ],
  [
    "schema.org's context by its address",
    { [MINIMAL]: ["{", '{"@context": "https://schema.org", "rdfs:label": "a",'] },
  ],
  [
    "a prefix that the example declares",
    { [MINIMAL]: ["{", '{"@context": {"f": "https://example.org/"}, "f:age": 1,'] },
  ],
  ["IRIs as names", { [MINIMAL]: ["{", '{"@id": "doi:10.1/a", "https://example.org/a": 1, "urn:x:y": 2,'] }],
  [
    "a slash on somebody else's URI",
    { "core/exampleCoreMinimal.json": ["[", '[{"@id": "https://example.net/spec/"},'] },
  ],
  ["a profile that only narrows", inProfile("      schema:author:\n        required: [schema:name]")],
  ["a patch that says all again", inProfile("      schema:author:\n        $ref: ../../person/schema.yaml")],
  [
    "a definition that another block uses",
    {
      [SCHEMA]: `${CLEAN[SCHEMA]}$defs:\n  A: true\n`,
      [PROFILE]: `${CLEAN[PROFILE]}  - $ref: ../../person/schema.yaml#/$defs/A\n`,
    },
  ],
  [
    "the definitions of a type library",
    { [SCHEMA]: `${CLEAN[SCHEMA]}$defs:\n  A: true\n`, [META]: ['"tags"', '"isTypeLibrary": true, "tags"'] },
  ],
  [
    "a hand-written file with a generated-looking name",
    { ...inEmail("    $ref: emailSchema.json"), "person/emailSchema.json": "{}" },
  ],
  [
    "a path in full, inside a choice",
    { [SHAPES]: ["s:email", "[ sh:alternativePath ( s:name <http://schema.org/email> ) ]"] },
  ],
];

describe("the audit's rules", () => {
  it("find nothing in a clean register", async () => {
    expect(await findingsIn(registerWith())).toEqual([]);
  });

  it.each(FAULTS)("find %s", async (_, changes, ...expected) => {
    expect(await findingsIn(registerWith(changes))).toEqual(expected);
  });

  it.each(FINE)("accept %s", async (_, changes) => {
    expect(await findingsIn(registerWith(changes))).toEqual([]);
  });

  it("find a trailing slash in the schema that requires the URI", async () => {
    const found = await findingsIn(registerWith({ "core/schema.yaml": [CORE_URI, `${CORE_URI}/`] }));
    expect(found.filter((it) => it.includes("slash"))).toEqual([
      "warning conformance-trailing-slash core/schema.yaml:13",
    ]);
  });

  it("find a pattern that is no regular expression", async () => {
    expect(await findingsIn(registerWith(inEmail("    pattern: '(a'")))).toEqual([`error invalid-schema ${SCHEMA}:12`]);
  });

  it("find a required property that a closed object forbids", async () => {
    const root = registerWith(inEmail("    required: [a]\n    additionalProperties: false"));
    expect(await findingsIn(root)).toEqual([`warning unsatisfiable ${SCHEMA}:12`]);
  });

  it.each(["type: object\n", ""])("find a contradiction that takes the solver, under %j", async (type) => {
    const branches = "anyOf:\n- properties: {a: {type: integer}}\n- properties: {a: {type: boolean}}\n";
    const root = makeRegister({
      "item/bblock.json": CLEAN[META],
      "item/schema.yaml": `required: [a]\nproperties: {a: {type: string}}\n${branches}${type}`,
    });
    const found = (await audit({ root })).diagnostics.filter(({ code }) => code === "unsatisfiable");
    expect(found).toHaveLength(1);
    for (const line of [1, 2, 4, 5]) expect(found[0].message).toContain(`item/schema.yaml:${line}`);
  });

  it("do not demand dateOfLastChange, which the pipeline fills in", async () => {
    const root = registerWith({ [META]: ['  "dateOfLastChange": "2026-01-03",\n', ""] });
    expect(await findingsIn(root)).toEqual([`warning metadata-recommended ${META}:1`]);
  });

  it("give coverage as a percentage and a list, down to what the block writes itself", async () => {
    const root = registerWith(inEmail("    properties: {schema:url: true, schema:name: true}"));
    const { coverage } = (await audit({ root, filter: "person" })).blocks[0];
    expect(coverage).toEqual({
      examples: { total: 4, percent: 50, uncovered: ["schema:email/schema:url", "schema:email/schema:name"] },
      shapes: { total: 4, percent: 75, uncovered: ["schema:email/schema:url"] },
    });
  });

  it("count a name that a scoped context defines anew as two properties", async () => {
    const author = { "@id": "ex:author", "@context": { title: "ex:honorific" } };
    const root = makeRegister({
      "doc/bblock.json": CLEAN[META],
      "doc/schema.yaml": "properties:\n  title: {type: string}\n  author:\n    properties: {title: {type: string}}\n",
      "doc/context.jsonld": { "@context": { ex: "https://example.org/", title: "ex:docTitle", author } },
      "doc/rules.shacl": `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ex: <https://example.org/> .
        ex:Doc sh:targetSubjectsOf ex:author ; sh:property [ sh:path ex:docTitle ], [ sh:path ex:author ] .`,
    });
    const { coverage } = (await audit({ root })).blocks[0];
    expect(coverage.shapes).toEqual({ total: 3, percent: 66, uncovered: ["author/title"] });
  });

  it("raise no warning in a register that has nothing to do with JSON-LD", async () => {
    const { name, status, dateTimeAddition, itemClass, version, dateOfLastChange } = JSON.parse(CLEAN[META]);
    const root = makeRegister({
      "item/bblock.json": { name, status, dateTimeAddition, itemClass, version, dateOfLastChange },
      "item/schema.yaml": "properties:\n  eo:bands: {type: array}\n  id: {type: string}\n",
      "item/examples.yaml": "- snippets: [{language: json, code: '{\"eo:bands\": []}'}]\n",
    });
    const { summary } = await audit({ root });
    expect(summary).toMatchObject({ errors: 0, warnings: 0 });
  });

  it("are each explained in docs/rules.md, with their level", () => {
    const page = readText(PROJECT, "docs/rules.md");
    for (const [code, level] of Object.entries(RULES)) expect(page).toContain(`| \`${code}\` | ${level} |`);
  });
});
