import fc from "fast-check";
import { expect, it } from "vitest";
import { convertForm, validateRecords, writeTypes } from "../../src/index.js";
import { formValidator } from "../forms/support/forms.js";
import { importValidator } from "../support/exports.js";
import { makeRegister, writeTree } from "../support/folders.js";

const [SEED, SCHEMAS] = [Number(process.env.AGREEMENT_SEED ?? 13), Number(process.env.AGREEMENT_RUNS ?? 150)];

// Few names and values, so that random schemas and random documents meet.
const name = fc.constantFrom("a", "B", "ø-1");
const scalar = fc.constantFrom("a", "B", "ab", "ø-1", "a\nb", "😀", "", 0, 1, 0.3, true, null);
const small = fc.integer({ min: 0, max: 2 });
const { document } = fc.letrec((tie) => ({
  document: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    scalar,
    { weight: 2, arbitrary: fc.array(tie("document"), { maxLength: 3 }) },
    fc.dictionary(name, tie("document"), { maxKeys: 3 }),
  ),
}));

const pattern = fc
  .tuple(
    fc.constantFrom("", "", "(?i)", "(?s)", "(?m)", "(?x) "),
    fc.constantFrom("", "^", "\\A"),
    fc.array(fc.constantFrom("a", "b{,1}", ".", "\\p{L}+", "\\-", "[^a]", "[\\w-.]", "(?P<n>b|A)", "(?i:Ø)"), {
      minLength: 1,
      maxLength: 2,
    }),
    fc.constantFrom("", "$", "\\Z"),
  )
  .map((parts) => parts.flat().join(""))
  .filter((source) => source.split("?P").length < 3);

const { schema } = fc.letrec((tie) => {
  const inner = tie("schema");
  const member = fc.oneof({ weight: 8, arbitrary: inner }, fc.constant({ $ref: "#" }), fc.boolean());
  const some = fc.array(inner, { minLength: 1, maxLength: 2 });
  const one = (keywords, value) => keywords.split(" ").map((keyword) => fc.record({ [keyword]: value }));
  const leaf = fc.oneof(
    { weight: 3, arbitrary: fc.record({ pattern }) },
    ...one("type", fc.constantFrom("string", "integer", "object", "array")),
    ...one("const", scalar),
    ...one("required", fc.uniqueArray(name, { minLength: 1, maxLength: 2 })),
    fc.oneof(...one("minLength maxLength minimum minItems maxItems maxProperties", small)),
    fc.constantFrom({ uniqueItems: true }, { multipleOf: 0.5 }, { dependentRequired: { a: ["B"] } }),
  );
  const keyword = fc.oneof(
    { weight: 3, arbitrary: leaf },
    ...one("items contains contains additionalProperties", member),
    ...one("anyOf oneOf allOf prefixItems", some),
    ...one("not propertyNames", inner),
    ...one("properties", fc.dictionary(name, member, { minKeys: 1, maxKeys: 2 })),
    ...one("patternProperties", fc.dictionary(pattern, member, { minKeys: 1, maxKeys: 1 })),
    fc.oneof(
      fc.record({ if: inner, then: inner, else: inner }),
      fc.record({ contains: member, minContains: small, maxContains: small }, { requiredKeys: ["contains"] }),
      ...one("dependentSchemas", fc.record({ a: inner })),
      ...one("unevaluatedProperties unevaluatedItems", member),
    ),
  );
  const mixed = fc.array(keyword, { minLength: 1, maxLength: 3 }).map((parts) => Object.assign({}, ...parts));
  return { schema: fc.oneof({ maxDepth: 3 }, leaf, { weight: 5, arbitrary: mixed }) };
});

const plain = (value) => JSON.parse(JSON.stringify(value));

/** Where a generated validator or a form differs from `validate`, unless it came with a word of its limit. */
async function compare(schemas, documents) {
  const root = makeRegister(Object.fromEntries(schemas.map((it, at) => [`b${at}/a/schema.yaml`, it])));
  const { diagnostics } = await writeTypes({ root, all: true, validators: true });
  const dir = writeTree({ "all.jsonl": documents.map((it) => JSON.stringify(it)).join("\n") });
  const [differences, verdicts] = [[], []];
  for (const [at, source] of schemas.entries()) {
    const { records } = await validateRecords({ root, sources: `_sources/b${at}`, profile: "a", dir });
    const form = await convertForm(source);
    const oracles = {};
    if (!diagnostics.some(({ block, code }) => block === `b${at}/a` && code === "validator-inexact")) {
      oracles.validator = (await importValidator(root, `b${at}/a`)).validate;
    }
    if (!form.diagnostics.some(({ message }) => message.startsWith("draft-07 has no"))) {
      oracles.form = formValidator(form.schema);
    }
    for (const [oracle, accepts] of Object.entries(oracles)) {
      verdicts.push(...records.map(({ valid }) => valid));
      const wrong = documents.findIndex((value, index) => accepts(value) !== records[index].valid);
      if (wrong >= 0) differences.push(JSON.stringify({ oracle, source, value: documents[wrong] }));
    }
  }
  return { differences, verdicts };
}

it("validate, a generated validator and a form agree on random schemas and documents", async () => {
  const schemas = plain(fc.sample(schema, { seed: SEED, numRuns: SCHEMAS }));
  const { differences, verdicts } = await compare(schemas, plain(fc.sample(document, { seed: SEED, numRuns: 150 })));
  expect(differences).toEqual([]);
  for (const verdict of [true, false])
    expect(verdicts.filter((it) => it === verdict).length).toBeGreaterThan(SCHEMAS * 30);
}, 600_000);

it.each([
  ["an empty list after one that contains", { items: { contains: { const: "a" } } }, [["a"], []], false],
  ["a list shorter than its tuple", { prefixItems: [{}, { const: 1 }], contains: { const: "a" } }, ["b"], false],
  ["the same under not", { not: { prefixItems: [{}, { const: 1 }], contains: { const: "a" } } }, ["b"], true],
  ["a pattern that ignores case", { pattern: "(?i)^[a-z]+\\.tiff?$" }, "scan.png", false],
])("and on %s", async (_, source, value, valid) => {
  expect(await compare([source], [value])).toEqual({ differences: [], verdicts: [valid, valid] });
});

it.each([
  [{ properties: { b: {} }, dependentSchemas: { c: { patternProperties: { "^b": {} } } } }, { b: 1 }, true],
  [{ anyOf: [{ patternProperties: { "^b": { const: 1 } } }, {}] }, { b: 2 }, false],
  [{ anyOf: [{ contains: { const: 1 } }, {}] }, [1, 2], false],
  [{ if: { prefixItems: [{ const: 1 }] }, else: { contains: { const: 2 } } }, [2, 2], true],
])("a validator counts what %j evaluates", async (source, value, valid) => {
  const closed = { ...source, unevaluatedProperties: false, unevaluatedItems: false };
  const { differences, verdicts } = await compare([closed], [value]);
  expect([differences, verdicts[0]]).toEqual([[], valid]);
});
