// Random blocks whose schemas and shapes agree, and then one shape is made stricter.
import { expect, it } from "vitest";
import { checkShapes } from "../../src/index.js";
import { Random } from "../../src/reason/random.js";
import { validity } from "../diff/support.js";
import { PREFIXES } from "../support/checks.js";
import { makeRegister } from "../support/folders.js";
import { findingsOf, judgesIn } from "./support.js";

const ROUNDS = Number(process.env.SHAPES_ROUNDS ?? 1);
const random = new Random(Number(process.env.SHAPES_SEED ?? 1));
const [TEXT, WHOLE, NUMBER] = ["string", "integer", "number"].map((type) => ({ type }));
const listOf = (items, more) => ({ type: "array", items, ...more });
const query = (where) => `sh:sparql [ sh:select "SELECT $this WHERE { $this $PATH ?v . ${where} }" ]`;

/** A property's schema, a constraint that it meets, one that it does not, and its term's type. */
const PLANTS = [
  [TEXT, "sh:maxCount 1", "sh:minCount 1"],
  [listOf(TEXT), "sh:datatype xsd:string", "sh:maxCount 1"],
  [listOf(TEXT, { maxItems: 5 }), "sh:maxCount 5", "sh:maxCount 4"],
  [{ ...TEXT, minLength: 2 }, "sh:minLength 2", "sh:minLength 3"],
  [{ ...TEXT, maxLength: 200 }, "sh:maxLength 200", "sh:maxLength 199"],
  [{ ...TEXT, pattern: "^[A-Z]{2,3}$" }, 'sh:pattern "^[A-Z]+$"', 'sh:pattern "^[A-Z]{2}$"'],
  [{ ...TEXT, pattern: "^https?://x" }, 'sh:pattern "^http"', 'sh:pattern "^HTTPS" ; sh:flags "i"'],
  [{ enum: ["a", "b", "c", "d"] }, 'sh:in ("a" "b" "c" "d")', 'sh:in ("a" "b" "d")'],
  [{ enum: ["a", "b"] }, "sh:nodeKind sh:Literal", 'sh:not [ sh:hasValue "b" ]'],
  [{ enum: ["ex:a", "ex:b"] }, "sh:in (ex:a ex:b)", "sh:in (ex:a)", "@id"],
  [{ const: "ex:a" }, 'sh:in ("ex:a")', "sh:in (ex:a)"],
  [{ const: "ex:a" }, "sh:in (ex:a)", 'sh:in ("ex:a")', "@id"],
  [{ ...WHOLE, minimum: 0 }, "sh:minInclusive 0", "sh:minExclusive 0"],
  [{ ...WHOLE, maximum: 9000 }, "sh:maxInclusive 9000", "sh:maxInclusive 8999"],
  [{ ...NUMBER, minimum: -90, maximum: 90 }, "sh:maxInclusive 90", "sh:maxExclusive 90"],
  [NUMBER, "sh:or ([ sh:datatype xsd:integer ] [ sh:datatype xsd:double ])", "sh:datatype xsd:integer"],
  [NUMBER, "sh:nodeKind sh:Literal", "sh:datatype xsd:decimal"],
  [{ type: ["string", "boolean"] }, "sh:nodeKind sh:Literal", "sh:datatype xsd:string"],
  [{ type: "boolean" }, "sh:datatype xsd:boolean", "sh:in (true)"],
  [TEXT, "sh:nodeKind sh:Literal", "sh:nodeKind sh:IRI"],
  [TEXT, "sh:nodeKind sh:Literal", "sh:datatype xsd:date", "xsd:date"],
  [TEXT, "sh:nodeKind sh:Literal", 'sh:languageIn ("en")'],
  [TEXT, "sh:nodeKind sh:BlankNodeOrIRI", "sh:class ex:Other", "@id"],
  [{ anyOf: [TEXT, { type: "object" }] }, "sh:maxCount 9 ; sh:deactivated true", "sh:nodeKind sh:Literal"],
  [TEXT, "sh:minCount 1 ; sh:severity sh:Warning", "sh:minCount 1 ; sh:severity sh:Violation"],
  [listOf(TEXT), "sh:qualifiedValueShape [ sh:nodeKind sh:IRI ] ; sh:qualifiedMaxCount 0", 'sh:hasValue "x"'],
  [listOf(TEXT), "sh:nodeKind sh:Literal", "sh:qualifiedValueShape [ sh:minLength 9 ] ; sh:qualifiedMaxCount 1"],
  [{ ...WHOLE, maximum: 70 }, query("FILTER (?v > 70)"), query("FILTER (?v > 69)")],
  [{ enum: ["on", "off"] }, query("FILTER (?v = 'no')"), query("FILTER (?v = 'off')")],
  [TEXT, "sh:node [ sh:datatype xsd:string ]", "sh:node [ sh:maxLength 64 ]"],
  [
    TEXT,
    "sh:xone ([ sh:nodeKind sh:IRI ] [ sh:nodeKind sh:Literal ])",
    "sh:xone ([ sh:minLength 1 ] [ sh:maxLength 3 ])",
  ],
];

/** Three ways to write a block, after those of real registers. */
const STYLES = [
  { key: (name) => `ex:${name}`, type: "@type", classOf: (name) => ({ const: `ex:${name}` }), terms: {} },
  {
    key: (name) => name,
    type: "type",
    classOf: (name) => ({ enum: [name] }),
    terms: { type: "@type", "@vocab": "http://example.org/" },
  },
  {
    key: (name) => `the-${name}`,
    type: "@type",
    classOf: (name) => listOf({ const: `ex:${name}` }, { minItems: 1 }),
    terms: {},
  },
];
const HOLDINGS = [
  (it) => it,
  (it) => listOf(it),
  (it) => ({ anyOf: [TEXT, it] }),
  (it) => listOf({ oneOf: [WHOLE, it] }),
];

/** The block `whole` holds the block `part`. One of the two has the property, among others. */
function sourcesOf(plant) {
  const { key, type, classOf, terms } = random.pick(STYLES);
  const [home, holding, shaper] = [
    random.pick(["whole", "part"]),
    random.pick(HOLDINGS),
    random.pick(["whole", "part"]),
  ];
  const rows = [plant, random.pick(PLANTS), random.pick(PLANTS)];
  const termOf = (name, coerced) => [key(name), { "@id": `ex:${name}`, ...(coerced && { "@type": coerced }) }];
  const context = {
    ex: "http://example.org/",
    xsd: "http://www.w3.org/2001/XMLSchema#",
    ...terms,
    ...Object.fromEntries([termOf("part"), ...rows.map((row, at) => termOf(`p${at}`, row[3]))]),
  };
  const schemaOf = (name, more) => ({
    type: "object",
    required: [type],
    properties: {
      [type]: classOf(name),
      ...more,
      ...(name === home && Object.fromEntries(rows.map(([schema], at) => [key(`p${at}`), schema]))),
    },
  });
  const file = `${home === "whole" ? home : shaper}/rules.shacl`;
  const withShapes = (isPlanted) => ({
    "part/schema.json": schemaOf("part"),
    "whole/schema.json": schemaOf("whole", { [key("part")]: holding({ $ref: "../part/schema.json" }) }),
    ...Object.fromEntries(
      ["part", "whole"].flatMap((it) => [
        [`${it}/context.jsonld`, { "@context": context }],
        [`${it}/bblock.json`, {}],
      ]),
    ),
    [file]: [
      `${PREFIXES}ex:S a sh:NodeShape ; sh:targetClass ex:${home} ;`,
      ...rows.map((row, at) => `sh:property [ sh:path ex:p${at} ; ${row[isPlanted && at === 0 ? 2 : 1]} ] ;`),
      ".",
    ].join("\n"),
  });
  return { agreeing: withShapes(false), planted: withShapes(true), file, home, key: key("p0") };
}

const cases = Array.from({ length: ROUNDS }, () => PLANTS.map((plant) => [plant[2], sourcesOf(plant)])).flat();

it.each(cases)("finds %s, once, and nothing without it", async (_, { agreeing, planted, file, home, key }) => {
  expect(findingsOf(await checkShapes({ root: makeRegister(agreeing) }))).toEqual([]);

  const root = makeRegister(planted);
  const found = findingsOf(await checkShapes({ root }));
  expect(found).toMatchObject([
    { code: "shape-stricter", file: `_sources/${file}`, line: 4, rule: { file: `_sources/${home}/schema.json` } },
  ]);
  const [{ block, witness, rule }] = found;
  expect(rule.excerpt).toContain(`"${key}"`);
  expect((await judgesIn({ root })(block)).accepts(witness)).toBe(true);
  expect(await validity(root, block, [witness])).toEqual([false]);
});
