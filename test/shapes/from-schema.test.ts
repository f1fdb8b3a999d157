import { expect, it } from "vitest";
import { shapesFromSchema } from "../../src/index.js";
import { makeRegister } from "../support/folders.js";
import { judgesIn, secondEngine } from "./support.js";

const CONTEXT = {
  "@vocab": "http://example.org/",
  id: "@id",
  type: "@type",
  page: { "@type": "@id" },
  steps: { "@container": "@list" },
};
const TEXT = { type: "string" };
const PERSON = {
  type: "object",
  required: ["type", "name"],
  properties: {
    type: { const: "Person" },
    name: { ...TEXT, minLength: 1 },
    age: { type: "integer", minimum: 0, exclusiveMaximum: 150 },
    even: { type: "integer", multipleOf: 2 },
    mail: { ...TEXT, pattern: "^\\S+@\\S+$" },
    state: { enum: ["active", "retired"] },
    page: TEXT,
    nick: { type: "array", items: TEXT, maxItems: 2 },
    steps: { type: "array", items: { type: "number" } },
    home: { anyOf: [TEXT, { type: "object", required: ["town"], properties: { town: TEXT } }] },
    rank: { type: "object", required: ["id"], properties: { id: { enum: ["urn:high", "urn:low"] } } },
    knows: { type: "object", properties: { type: { const: "Person" } } },
  },
};
const ann = (more) => ({ type: "Person", name: "Ann", ...more });

async function derived(schema, more = {}) {
  const root = makeRegister({
    "a/bblock.json": {},
    "a/schema.json": schema,
    "a/context.jsonld": { "@context": CONTEXT },
    ...more,
  });
  const [result, judges] = [await shapesFromSchema({ root, name: "a" }), await judgesIn({ root })("a")];
  const [ours, theirs] = [await judges.byShapes(result.turtle), secondEngine(result.turtle)];
  expect(ours.diagnostics).toEqual([]);
  /** By the schema, our engine and the second. */
  const verdictsOn = async (record) => {
    const graph = await judges.graphOf(record);
    return [judges.accepts(record), (await ours(graph)).counts.violations === 0, await theirs(graph)];
  };
  return { ...result, verdictsOn };
}

it.each([
  [ann(), true],
  [ann({ age: 0, mail: "a@b", state: "retired", page: "https://example.org/a", nick: [], steps: [1, 1, 2.5] }), true],
  [ann({ home: "here", rank: { id: "urn:low", name: "low" } }), true],
  [ann({ home: { town: "Bath" } }), true],
  [ann({ knows: { type: "Person" } }), true],
  [ann({ unlisted: { type: "Person", name: 7 } }), true],
  [ann({ id: "urn:ann", knows: { type: "Person", knows: { id: "urn:ann" } } }), true],
  [{ name: "Ann" }, false],
  [{ type: "Person" }, false],
  [{ type: "Person", knows: { type: "Person" } }, false],
  ...[
    { name: "" },
    { name: ["Ann", "Bea"] },
    { age: 1.5 },
    { age: -1 },
    { age: 150 },
    { mail: "a @b" },
    { state: "gone" },
    { nick: ["a", "b", "c"] },
    { steps: [1, "two"] },
    { home: 5 },
    { rank: { id: "urn:middle" } },
    { home: { street: "High" } },
  ].map((it) => [ann(it), false]),
])("agrees with the schema on %j, in both engines", async (record, isValid) => {
  expect(await (await derived(PERSON)).verdictsOn(record)).toEqual([isValid, isValid, isValid]);
});

it.each([
  ["an empty list", { type: "array" }, []],
  ["null", { type: ["string", "null"] }, null],
  ["equal items", { type: "array", minItems: 2 }, ["a", "a"]],
  ["two branches that give the same triples", { oneOf: [TEXT, { type: "array", items: TEXT }] }, ["a"]],
  ["a lookahead", { ...TEXT, pattern: "^(?!x)" }, "a"],
])("accepts %s for a required key", async (_, schema, value) => {
  const { verdictsOn } = await derived({
    ...PERSON,
    required: ["type", "x"],
    properties: { type: { const: "Person" }, x: schema },
  });
  expect(await verdictsOn({ type: "Person", x: value })).toEqual([true, true, true]);
});

it("checks items whose schema has no type, and says where it cannot check a value", async () => {
  const town = { required: ["town"], properties: { town: TEXT } };
  const properties = { type: { const: "Person" }, homes: { type: "array", items: town }, home: town };
  const { verdictsOn, turtle } = await derived({ ...PERSON, required: ["type"], properties });
  expect(await verdictsOn(ann({ homes: [{ town: "Bath" }, "here", 5], home: [{}] }))).toEqual([true, true, true]);
  expect(await verdictsOn(ann({ homes: [{ street: "High" }] }))).toEqual([false, false, false]);
  expect(turtle).toMatch(/# - It has a list directly inside a list[\s\S]*# - a schema without type/);
});

it("asks what `then` does of a record with the class that `if` looks for", async () => {
  const { verdictsOn } = await derived(`{ "type": "object",
    "if": { "required": ["type"], "properties": { "type": { "type": "array", "contains": { "const": "Person" } } } },
    "then": { "required": ["name"], "properties": { "name": { "type": "string" }, "age": { "type": "number" } } },
    "else": { "required": ["about"] } }`);
  for (const record of [ann({ type: ["Person"] }), { type: "Person", about: 1 }, { type: ["Pet"], age: 1, about: [] }])
    expect(await verdictsOn(record)).toEqual([true, true, true]);
  expect(await verdictsOn({ type: ["Person"], age: 1 })).toEqual([false, false, false]);
});

it("accepts a record that is only a reference, and so gives no triple", async () => {
  const reference = { type: "object", required: ["id"], properties: { id: TEXT }, additionalProperties: false };
  const { verdictsOn } = await derived({ anyOf: [reference, PERSON] });
  expect(await verdictsOn({ id: "urn:ann" })).toEqual([true, true, true]);
  expect(await verdictsOn({ type: "Person" })).toEqual([false, false, false]);
});

it("has messages, and lists at its head what it leaves out, with the line", async () => {
  const { turtle } = await derived(PERSON);
  expect(turtle).toContain('sh:message "name must have exactly one value: text, at least 1 character"');
  expect(turtle.split("@prefix")[0]).toMatch(/# - multipleOf: .*\n# +_sources\/a\/schema.json:\d+\n/);
  expect(turtle).not.toMatch(/[^\n -~]/);
});

it("warns where the shapes check nothing", async () => {
  expect((await derived(TEXT)).diagnostics).toMatchObject([{ code: "no-shapes", severity: "warning" }]);
});
