import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { openRegister } from "../../src/register/open-register.js";
import { loadPackage } from "../../src/source/load-package.js";
import { checkerOf, documentOf } from "../support/checks.js";
import { makeRegister } from "../support/folders.js";
import { oracle } from "../support/oracle.js";

const messages = (faults) => faults.map(({ message }) => message);

const AGENTS = `type: object
properties:
  author:
    anyOf:
      - type: string
      - type: object
        required: ['@id']
        properties: {'@id': {type: string}}
        additionalProperties: false
      - $ref: '#/$defs/Person'
      - $ref: '#/$defs/Team'
$defs:
  Person:
    type: object
    required: ['@type', name]
    properties:
      '@type': {type: array, items: {type: string}, contains: {const: Person}}
      name: {type: string}
      born: {type: integer}
  Team:
    type: object
    required: ['@type', name]
    properties:
      '@type': {type: array, items: {type: string}, contains: {const: Team}}
      name: {type: string}
      size:
        type: integer
        minimum: 2
`;

describe("one mistake gives one message", () => {
  it("names the place in the document and the line of the rule", async () => {
    const faults = (await checkerOf(AGENTS))({ author: { "@type": ["Team"], name: "A", size: 1 } });
    expect(faults).toMatchObject([
      {
        code: "schema-violation",
        message: "/author/size: expected at least 2, found the number 1",
        pointer: "/author/size",
        ...{ file: "data.json", line: 7, column: 13 },
        rule: { file: "_sources/a/schema.yaml", line: 28 },
      },
    ]);
  });

  it.each([
    ["the JSON type", 4, "/author: expected a string or an object, found the number 4"],
    ["@type", { "@type": ["Person"] }, '/author: the required property "name" is missing'],
    [
      "@type, against other keys",
      { "@type": ["Team"], born: 1, name: 2 },
      "/author/name: expected a string, found the number 2",
    ],
    ["the keys", { name: "A", born: 1 }, '/author: the required property "@type" is missing'],
    ["a reference", { "@id": 1 }, "/author/@id: expected a string, found the number 1"],
    [
      "no @type that fits",
      { "@type": ["Robot"], name: "A" },
      '/author/@type: expected the array to contain "Person" or "Team", found ["Robot"]',
    ],
    [
      "a @type that is no list",
      { "@type": "Person", name: "A" },
      '/author/@type: expected an array, found the string "Person"',
    ],
    ["a bad item of @type", { "@type": [7], name: "A" }, "/author/@type/0: expected a string, found the number 7"],
  ])("chooses the branch by %s", async (_, author, message) => {
    expect(messages((await checkerOf(AGENTS))({ author }))).toEqual([message]);
  });

  it("chooses by a constant, and lists the constants where none fits", async () => {
    const branch = (kind, needs) => ({ properties: { kind: { const: kind } }, required: ["kind", needs] });
    const check = await checkerOf({ oneOf: [branch("circle", "radius"), branch("square", "side")] });
    expect(messages(check({ kind: "square" }))).toEqual(['the required property "side" is missing']);
    expect(check({ kind: "sqare", side: 1 })).toMatchObject([
      { message: '/kind: expected "square" or "circle", found the string "sqare"', hint: 'did you mean "square"?' },
    ]);
  });

  it("takes a misspelt key for one mistake", async () => {
    const check = await checkerOf({ properties: { title: true }, required: ["title"], additionalProperties: false });
    expect(check({ titel: "A" })).toMatchObject([{ hint: 'is "titel" meant to be "title"?' }]);
  });

  it("keeps separate mistakes apart, in the order of the lines", async () => {
    const check = await checkerOf({
      allOf: [{ properties: { b: { type: "string" } } }, { properties: { a: { maxLength: 1 } } }],
    });
    expect(check({ a: "xy", b: 1 }).map(({ pointer }) => pointer)).toEqual(["/a", "/b"]);
  });

  it.each([
    [
      { anyOf: [{ required: ["a"] }, { required: ["b"] }] },
      {},
      'expected one of the properties "a" or "b", found none',
    ],
    [
      { oneOf: [{ type: "number" }, { minimum: 0 }] },
      1,
      /exactly one branch of "oneOf" to fit, found 2: those on lines 3 and 6/,
    ],
    [{ not: { required: ["a"] } }, { a: 1 }, /anything but an object with "a"/],
    [{ uniqueItems: true }, '[1, {"a": 1, "b": 2}, {"b": 2, "a": 1.0}]', /at 1 and at 2/],
    [{ propertyNames: { pattern: "^a" } }, { b: 1 }, /^\/b: the name .* matches \/\^a\//],
    [{ dependentRequired: { a: ["b"] } }, { a: 1 }, 'the property "b" is missing, and is required beside "a"'],
    [{ prefixItems: [true], items: false }, [1, 2], "/1: expected no item at this position, found the number 2"],
    [
      { allOf: [{ properties: { a: { type: "string" } } }], unevaluatedProperties: false },
      { a: 1 },
      /expected a string/,
    ],
    [
      { contains: { required: ["a"], properties: { a: { type: "string" } } } },
      [{}, { a: 1 }],
      /^\/1\/a: expected a string/,
    ],
  ])("puts %j into words", async (schema, value, message) => {
    expect(messages((await checkerOf(schema))(value))).toEqual([expect.stringMatching(message)]);
  });

  it("stops at 100 faults, and says so", async () => {
    const faults = (await checkerOf({ items: { type: "string" } }))(Array(5000).fill(1));
    expect([faults.length, faults.at(-1).message]).toEqual([101, "there are more faults than these 100"]);
  });
});

describe("verdicts where JavaScript differs from JSON", () => {
  it.each([
    ["maximum: 9007199254740992", "9007199254740992", "9007199254740993"],
    ["const: 12345678901234567891", "12345678901234567891", "12345678901234567892"],
    ["exclusiveMaximum: 9007199254740993", "9007199254740992", "9007199254740994"],
    ["type: integer", "1e400", "1.0000000000000000001"],
    ["multipleOf: 0.01", "19.99", "19.999"],
    ["multipleOf: 3", "3e999999999", "1e999999999"],
    ["uniqueItems: true", "[9007199254740993, 9007199254740992]", '[{"valueOf": 1}, {"valueOf": 1}]'],
    ["items: {contains: {const: a}}", '[["a"]]', '[["a"], []]'],
    ["{prefixItems: [{type: string}], contains: {const: a}}", '["a"]', "[]"],
    ["required: [constructor]", '{"constructor": 1}', "{}"],
    ["properties: {toString: {type: string}}", "{}", '{"toString": 1}'],
    ["properties: {__proto__: {type: string}}", '{"__proto__": "a"}', '{"__proto__": 1}'],
    ["dependentRequired: {valueOf: [a]}", "{}", '{"valueOf": 1}'],
    ["pattern: '^[\\w\\-\\_]+\\:\\p{L}$'", '"a-b:é"', '"a-b:p{L}"'],
    ["pattern: '^[\\w-.]+}$'", '"a.b}"', '"a b}"'],
    ["pattern: '(?i)^(?P<word>abc)$'", '"ABC"', '"ABD"'],
    ["pattern: '^.$'", '"😀"', '"ab"'],
    ["{type: string, nullable: true}", '"a"', "null"],
    ["$ref: https://json-schema.org/draft/2020-12/schema", '{"type": "string"}', '{"properties": {"a": {"type": 1}}}'],
    ["$ref: 'http://json-schema.org/draft-07/schema#'", '{"items": [true]}', '{"minimum": "1"}'],
    ["$ref: 'http://json-schema.org/draft-06/schema#/definitions/stringArray'", '["a"]', "[1]"],
    ["anyOf: [{type: string}, {$ref: '#'}]", '"a"', "1"],
  ])("%s", async (schema, valid, invalid) => {
    const check = await checkerOf(schema);
    expect([check(valid).length, check(invalid).length]).toEqual([0, 1]);
  });

  it("asserts format only when asked", async () => {
    expect((await checkerOf({ format: "date" }))('"2026-13-01"')).toEqual([]);
    const check = await checkerOf({ anyOf: [{ format: "date" }, { format: "date-time" }] }, { formats: true });
    expect(messages(check('"2026-13-01"'))).toEqual([
      'expected the format "date" or "date-time", found the string "2026-13-01"',
    ]);
    expect(check('"2026-12-01"')).toEqual([]);
  });

  it("refuses a pattern that is no regular expression, at its line", async () => {
    const check = await checkerOf("type: string\npattern: '(a'");
    expect(() => check('"a"')).toThrow(/schema.yaml:2: "\(a" is no regular expression/);
  });

  it("follows references that double at each of 60 levels", async () => {
    const twice = (level) => ({ allOf: Array(2).fill({ $ref: `#/$defs/${level + 1}` }) });
    const $defs = { ...Array.from({ length: 60 }, (_, level) => twice(level)), 60: { type: "string" } };
    const check = await checkerOf({ $ref: "#/$defs/0", $defs });
    expect([check('"a"').length, check("1").length]).toEqual([0, 1]);
  });

  it("agrees with an independent validator on generated schemas, and has a message for every refusal", async () => {
    const name = fc.constantFrom("a", "b", "@type");
    const { value, schema } = fc.letrec((tie) => {
      const list = fc.array(tie("schema"), { minLength: 1, maxLength: 3 });
      const applicators = [
        "not",
        "if",
        "then",
        "else",
        "items",
        "contains",
        "additionalProperties",
        "unevaluatedProperties",
        "unevaluatedItems",
      ];
      const keyword = fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          ["type", "object"],
          ["type", "array"],
          ["type", "string"],
          ["const", "a"],
          ["enum", [1, "b"]],
          ["minItems", 2],
          ["minContains", 0],
          ["maxContains", 1],
          ["required", ["a"]],
          ["required", ["b", "@type"]],
        ),
        fc.tuple(fc.constantFrom("anyOf", "oneOf", "allOf", "prefixItems"), list),
        fc.tuple(fc.constantFrom(...applicators), fc.oneof(fc.boolean(), tie("schema"))),
        fc.tuple(fc.constant("properties"), fc.dictionary(name, tie("schema"), { maxKeys: 2 })),
      );
      return {
        value: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(1, "a", "b", null),
          fc.array(tie("value"), { maxLength: 3 }),
          fc.dictionary(name, tie("value")),
        ),
        schema: fc.array(keyword, { maxLength: 3 }).map(Object.fromEntries),
      };
    });
    const register = openRegister({ root: makeRegister({}) });
    const checker = new SchemaChecker(loadPackage);
    const agrees = async (written, values) => {
      const [isValid, { schema: linked }] = [
        await oracle(written),
        await register.linkFile(documentOf(written, "schema.json")),
      ];
      for (const { value: plain, place } of values.map((it) => documentOf(JSON.stringify(it)))) {
        expect(checker.check(linked.root, { value: plain, place }).length === 0).toBe(isValid(plain));
      }
    };
    await fc.assert(fc.asyncProperty(schema, fc.array(value, { minLength: 12, maxLength: 12 }), agrees), {
      seed: 3,
      numRuns: 200,
    });
  });
});

it("explains alike whether or not the evaluator is spared the members that pass", async () => {
  const schema = {
    allOf: [
      { properties: { author: { properties: { nmae: {}, email: {} } } } },
      { properties: { author: { required: ["name"], properties: { name: {} }, additionalProperties: false } } },
    ],
  };
  const document = { author: { nmae: "x", emial: "y" } };
  const [spared, whole] = [await checkerOf(schema), await checkerOf(schema, { compile: false })];
  expect(spared(document)).toEqual(whole(document));
  expect(spared(document).map(({ hint }) => hint)).toContain('did you mean "email"?');
});
