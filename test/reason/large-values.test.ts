import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { diffSchemas, sampleSchema } from "../../src/index.js";

const validatorOf = (schema) => addFormats(new Ajv2020({ strict: false })).compile(schema);
const list = (items, more) => ({ type: "array", items, ...more });
const exactly = (count, items, more) => list(items, { minItems: count, maxItems: count, ...more });
const text = (more) => ({ type: "string", ...more });
const inRecord = (value) => ({ type: "object", required: ["value"], properties: { value } });

it.each([
  [list(text()), { maxItems: 1000 }],
  [list({ type: "number" }), { maxItems: 100_000 }],
  [list(inRecord(text())), { maxItems: 5000 }],
  [list(text({ pattern: "^[A-Z]{3}$" }), { uniqueItems: true }), { maxItems: 2000 }],
  [list(inRecord({ type: "integer" }), { uniqueItems: true }), { maxItems: 1000 }],
  [list(text(), { contains: { const: "x" } }), { maxContains: 3000 }],
  [{ type: "array", prefixItems: [{ const: 1 }], items: text() }, { maxItems: 2000 }],
  [{ type: "object", additionalProperties: { type: "number" } }, { maxProperties: 5000 }],
  [{ type: "object", propertyNames: { pattern: "^[a-z]+$" } }, { maxProperties: 1000 }],
  [text(), { maxLength: 1_000_000 }],
  [text({ pattern: "^id-\\d+\\.txt$" }), { maxLength: 200_000 }],
])("%j breaks by %j", async (schema, limit) => {
  const [before, after] = [inRecord(schema), inRecord({ ...schema, ...limit })];
  const { verdict, witness } = await diffSchemas(before, after);
  expect([verdict, validatorOf(before)(witness), validatorOf(after)(witness)]).toEqual(["breaking", true, false]);
});

it("a limit that no record could reach changes nothing", async () => {
  const before = list({ enum: ["a", "b", "c"] }, { uniqueItems: true });
  expect((await diffSchemas(before, { ...before, maxItems: 5000 })).verdict).toBe("same");
});

it("a limit past the largest witness is unknown", async () => {
  const { verdict, stuck } = await diffSchemas(list(text()), list(text(), { maxItems: 2 ** 31 }));
  expect([verdict, stuck]).toEqual(["unknown", `a list would need ${2 ** 31 + 1} items`]);
});

it("the bounds of a double are decided, with a double as the witness", async () => {
  const doubles = { type: "number", minimum: 2.2250738585072014e-308, maximum: Number.MAX_VALUE };
  expect(await diffSchemas({ type: "number", minimum: 0 }, doubles)).toMatchObject({ verdict: "breaking", witness: 0 });
  expect((await diffSchemas(doubles, { type: "number", minimum: 0 })).verdict).toBe("compatible");
  const { witness } = await diffSchemas({ type: "number", minimum: 1e-300 }, { minimum: 1e-300, maximum: 1e300 });
  expect(witness).toBe(2e300);
});

it.each([
  exactly(1536, { type: "number" }),
  exactly(256, exactly(256, { type: "integer" })),
  exactly(10, exactly(10, exactly(10, exactly(10, exactly(10, { type: "boolean" }))))),
  exactly(1200, text({ format: "uuid" }), { uniqueItems: true }),
  exactly(300, inRecord(text({ format: "date" }))),
  list({ type: "integer" }, { minItems: 3000, contains: { minimum: 10 }, minContains: 1500, maxContains: 1500 }),
  { type: "object", minProperties: 1500, additionalProperties: text({ format: "date" }) },
  text({ format: "uri", pattern: "\\.tif$" }),
  text({ format: "uri", pattern: "^s3://[a-z]+/.+\\.nc$" }),
  text({ format: "uri", pattern: "^https://doi\\.org/10\\.\\d{4,}/" }),
  text({ format: "uri", pattern: "^urn:ogc:" }),
  text({ format: "uri-reference", pattern: "^\\./.*json$" }),
  text({ format: "date", pattern: "^19" }),
  text({ format: "date", pattern: "-02-29$" }),
  text({ format: "date-time", pattern: "\\.\\d{3}\\+01:00$" }),
  text({ format: "email", pattern: "@museum\\.test$" }),
  text({ format: "email", maxLength: 8 }),
  text({ format: "hostname", pattern: "^api\\." }),
  text({ format: "ipv4", pattern: "^10\\." }),
  text({ format: "ipv6", pattern: "^fe80" }),
  text({ format: "uuid", pattern: "^.{14}7" }),
  text({ format: "duration", pattern: "^PT" }),
  { allOf: [text({ format: "uri" }), { pattern: "^http:" }, { pattern: "#\\w+$" }] },
])("samples %j, with its formats", async (value) => {
  const schema = inRecord(value);
  const { records } = await sampleSchema(schema, { count: 2 });
  const isValid = validatorOf(schema);
  expect(records.map((it) => isValid(it) || JSON.stringify(it).slice(0, 100))).toEqual([true, true]);
});
