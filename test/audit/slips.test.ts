import { describe, expect, it } from "vitest";
import { SLIPS } from "../../src/check/audit/rules.js";
import { audit } from "../../src/index.js";
import { makeRegister } from "../support/folders.js";
import { CLEAN, changed } from "./support.js";

const [SCHEMA, CONTEXT, SHAPES, EXAMPLE] = ["schema.yaml", "context.jsonld", "rules.shacl", "example.json"].map(
  (name) => `person/${name}`,
);

const FILES = {
  "person/bblock.json": CLEAN["person/bblock.json"],
  [SCHEMA]: `type: object
properties:
  '@type': {type: array, contains: {const: schema:Person}}
  schema:alternateName: {type: string}
  schema:affiliation: {type: string}
  schema:height: {type: number}
  schema:additionalType:
    properties: {'@id': {const: ex:Author}}
  schema:jobTitle: {const: ex:Editor}
  nickname: {type: string}
  homepage: {type: string}
  status: {enum: [ex:Active, ex:Retired]}
`,
  [CONTEXT]: `{"@context": {
  "schema": "http://schema.org/",
  "ex": "https://example.org/terms/",
  "nickname": "ex:nick",
  "homepage": "ex:page",
  "status": {"@id": "ex:status", "@type": "@id"}
}}`,
  [SHAPES]: `@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix schema: <http://schema.org/> .
@prefix ex: <https://example.org/terms/> .
<#Person> sh:targetClass schema:Person ;
  sh:property [ sh:path schema:affiliation ; sh:minCount 1 ] ;
  sh:property [ sh:path schema:additionalType ; sh:hasValue ex:Author ] .
<#Author> sh:nodeKind sh:IRI ; sh:target [ sh:select """
  SELECT ?this WHERE {
    ?this a schema:Person ; schema:additionalType ex:Author .
  }""" ] .
`,
  [EXAMPLE]: `{
  "@type": ["schema:Person"],
  "schema:affiliation": "Sample",
  "nickname": "Sam"
}`,
  "place/bblock.json": CLEAN["person/bblock.json"],
  "place/schema.yaml": "properties:\n  schema:alternateName: {type: string}\n  schema:weight: {type: number}\n",
  "place/context.jsonld": '{"@context": {"schema": "http://schema.org/"}}',
};

async function slipsIn(changes, options = {}) {
  const { diagnostics } = await audit({ root: makeRegister(changed(changes, FILES)), ...options });
  return diagnostics.filter(({ code }) => SLIPS.includes(code));
}

const brief = ({ code, file, line }) => `${code} ${file.replace("_sources/", "")}:${line}`;
const inQuery = (pattern) => ({ [SHAPES]: ["schema:additionalType ex:Author .", pattern] });
const withShape = (text) => ({ [SHAPES]: `${FILES[SHAPES]}${text}\n` });

/** What is planted, the finding, the other place, and what is suggested. */
const PLANTED = [
  [
    "a property",
    { "place/schema.yaml": ["alternateName", "alternatName"] },
    "name-misspelt place/schema.yaml:2",
    `${SCHEMA}:4`,
    "schema:alternateName",
  ],
  [
    "a property that its example and shape spell right",
    { [SCHEMA]: ["affiliation", "affiliatiom"] },
    `name-misspelt ${SCHEMA}:5`,
    `${SHAPES}:5`,
    "schema:affiliation",
  ],
  [
    "a required name",
    { [SCHEMA]: ["type: object", "required: [schema:heigth]"] },
    `name-misspelt ${SCHEMA}:1`,
    `${SCHEMA}:6`,
    "schema:height",
  ],
  [
    "an example's key",
    { [EXAMPLE]: ["affiliation", "afiliation"] },
    `name-misspelt ${EXAMPLE}:3`,
    `${SCHEMA}:5`,
    "schema:affiliation",
  ],
  [
    "an example's plain key",
    { [EXAMPLE]: ["nickname", "nicknames"] },
    `name-misspelt ${EXAMPLE}:4`,
    `${SCHEMA}:10`,
    "nickname",
  ],
  [
    "an example's class",
    { [EXAMPLE]: ["Person", "Persn"] },
    `name-misspelt ${EXAMPLE}:2`,
    `${SCHEMA}:3`,
    "schema:Person",
  ],
  [
    "a context's term",
    { [CONTEXT]: ['"nickname"', '"nicknme"'] },
    `name-misspelt ${CONTEXT}:4`,
    `${SCHEMA}:10`,
    "nickname",
  ],
  [
    "a target class",
    { [SHAPES]: ["Person ;", "Persn ;"] },
    `shape-name-unknown ${SHAPES}:4`,
    `${SCHEMA}:3`,
    "schema:Person",
  ],
  [
    "a path",
    { [SHAPES]: ["affiliation", "afiliation"] },
    `shape-name-unknown ${SHAPES}:5`,
    `${SCHEMA}:5`,
    "schema:affiliation",
  ],
  [
    "a path in the wrong namespace",
    { [SHAPES]: ["schema:affiliation", "ex:affiliation"] },
    `shape-name-unknown ${SHAPES}:5`,
    `${SCHEMA}:5`,
    "<http://schema.org/affiliation>",
  ],
  [
    "a path in an optional part of a query",
    inQuery("OPTIONAL { ?this ex:page/^schema:heigth ?x }"),
    `shape-name-unknown ${SHAPES}:9`,
    `${SCHEMA}:6`,
    "schema:height",
  ],
  [
    "a class in a query",
    { [SHAPES]: ["a schema:Person", "a schema:person"] },
    `shape-name-unknown ${SHAPES}:9`,
    `${SCHEMA}:3`,
    "schema:Person",
  ],
  [
    "a text in a query",
    inQuery("schema:height 1, 2 ; schema:additionalType 'ex:Author' ."),
    `text-or-iri ${SHAPES}:9`,
    `${SCHEMA}:8`,
    "ex:Author",
  ],
  [
    "a text in a filter",
    inQuery("schema:additionalType ?type FILTER (?type IN ('ex:Author'))"),
    `text-or-iri ${SHAPES}:9`,
    `${SCHEMA}:8`,
    "ex:Author",
  ],
  [
    "a text as sh:hasValue",
    { [SHAPES]: ["hasValue ex:Author", 'hasValue "ex:Author"'] },
    `text-or-iri ${SHAPES}:6`,
    `${SCHEMA}:8`,
    "ex:Author",
  ],
  [
    "a text where the term makes IRIs",
    withShape('<#S> sh:path ex:status ; sh:in ( "ex:Retired" ) .'),
    `text-or-iri ${SHAPES}:11`,
    `${SCHEMA}:12`,
    "ex:Retired",
  ],
  [
    "an IRI where the schema has a text",
    withShape("<#S> sh:path schema:jobTitle ; sh:hasValue ex:Editor ."),
    `text-or-iri ${SHAPES}:11`,
    `${SCHEMA}:9`,
    '"ex:Editor"',
  ],
  [
    "a prefix in a context",
    { "place/context.jsonld": ["http://schema.org/", "https://example.net/"] },
    "prefix-conflict place/context.jsonld:1",
    `${CONTEXT}:2`,
    "http://schema.org/",
  ],
  [
    "a prefix in an example",
    { [EXAMPLE]: ["{", '{"@context": {"ex": "http://example.org/terms/"},'] },
    `prefix-conflict ${EXAMPLE}:1`,
    `${CONTEXT}:3`,
    "https://example.org/terms/",
  ],
  [
    "a property without a term",
    { [CONTEXT]: ['  "homepage": "ex:page",\n', ""] },
    `property-unmapped ${SCHEMA}:11`,
    `${CONTEXT}:1`,
    '"homepage": null',
  ],
  [
    "a prefix that is none",
    { "place/context.jsonld": ["schema.org/", "schema.org"] },
    "property-unmapped place/context.jsonld:1",
    "place/schema.yaml:2",
    "http://schema.org/",
  ],
];

const INTENDED = [
  ["two words that differ by a letter", {}],
  ["two names that one object declares", { [SCHEMA]: `${FILES[SCHEMA]}  schema:alternatName: true\n` }],
  ["an extra key in an example", { [EXAMPLE]: ['"nickname"', '"schema:width": 1, "nickname"'] }],
  ["keys that are data", { [EXAMPLE]: ['"nickname"', '"counts": {"stationab": 1, "stationcab": 2}, "nickname"'] }],
  ["a query that takes both forms", inQuery("schema:additionalType ?t VALUES ?t { ex:Author 'ex:Author' }")],
  ["a comparison of the text of an IRI", inQuery("schema:additionalType ?t FILTER (STR(?t) = 'ex:Author')")],
  [
    "one of several paths",
    withShape("<#S> sh:path [ sh:alternativePath ( ex:nick schema:editor ) ] ; sh:minCount 1 ."),
  ],
  ["a property that is forbidden", withShape("<#S> sh:path schema:citation ; sh:maxCount 0 .")],
  [
    "a trap for a wrong class",
    withShape("<#S> sh:targetClass <https://schema.org/Person> ; sh:not [ sh:nodeKind sh:IRI ] ."),
  ],
  [
    "a class that a rule infers",
    withShape(
      "<#S> sh:targetClass ex:Adult ; sh:nodeKind sh:IRI . <#Person> sh:rule [ sh:construct 'CONSTRUCT { $this a ex:Adult } WHERE {}' ] .",
    ),
  ],
  [
    "a class of the ontology",
    {
      ...withShape("<#S> sh:targetClass ex:Agent ; sh:nodeKind sh:IRI ."),
      "person/ontology.ttl": "<https://example.org/terms/Agent> a <http://www.w3.org/2002/07/owl#Class> .",
    },
  ],
  ["the parameter of a component", withShape("<#C> sh:parameter [ sh:path ex:limit ] .")],
  ["a shape that is switched off", withShape("<#S> sh:path schema:afiliation ; sh:deactivated true .")],
  ["a property that is left out with null", { [CONTEXT]: ['"ex:page"', "null"] }],
  ["a property under @vocab", { [CONTEXT]: ['"homepage": "ex:page"', '"@vocab": "https://example.org/terms/"'] }],
  [
    "a prefix that examples bind for their identifiers",
    {
      [EXAMPLE]: ["{", '{"@context": {"my": "https://example.org/people/"}, "@id": "my:a",'],
      "place/example.json": '{"@context": {"my": "https://example.net/"}, "@id": "my:b"}',
    },
  ],
];

describe("the audit's slips", () => {
  it.each(PLANTED)("include %s, with both places", async (_, changes, expected, other, meant) => {
    const found = await slipsIn(changes);
    const slip = found.find((it) => brief(it) === expected);
    // A slip in a schema or a context also leaves the shapes without that name.
    expect(found.filter((it) => it === slip || it.code !== "shape-name-unknown").map(brief)).toEqual([expected]);
    expect(slip.message).toContain(other);
    expect(slip.hint).toContain(meant);
  });

  it.each(INTENDED)("do not include %s", async (_, changes) => {
    expect((await slipsIn(changes)).map(brief)).toEqual([]);
  });

  it("include a name that a shape and an example both misspell", async () => {
    const slip = ["affiliation", "afiliation"];
    expect((await slipsIn({ [SHAPES]: slip, [EXAMPLE]: slip })).map(brief)).toEqual([
      `name-misspelt ${EXAMPLE}:3`,
      `shape-name-unknown ${SHAPES}:5`,
    ]);
  });

  it("include a name that is like no other, unless a schema cannot be read", async () => {
    const planted = { [SHAPES]: ["affiliation", "employer"] };
    expect((await slipsIn(planted)).map(brief)).toEqual([`shape-name-unknown ${SHAPES}:5`]);
    expect(await slipsIn({ ...planted, "place/schema.yaml": "$ref: lost.yaml\n" })).toEqual([]);
  });

  it("tell a wrong namespace in a file of shapes once, not for each name", async () => {
    const found = await slipsIn({ [SHAPES]: ["http://schema.org/", "http://schema.com/"] });
    expect(found.map(({ code }) => code)).toEqual(["shape-name-unknown", "prefix-conflict"]);
  });

  it("compare a filtered block with the whole register", async () => {
    const planted = { "place/schema.yaml": ["alternateName", "alternatName"] };
    expect(await slipsIn(planted, { filter: "place" })).toHaveLength(1);
    expect(await slipsIn(planted, { filter: "person" })).toEqual([]);
  });

  it("count a property whose prefix does not expand as not covered by shapes", async () => {
    const root = makeRegister(changed({ [CONTEXT]: ["schema.org/", "schema.org"] }, FILES));
    expect((await audit({ root })).blocks[0].coverage.shapes).toMatchObject({ total: 8, percent: 0 });
  });
});
