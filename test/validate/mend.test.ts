import { describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { makeRegister, readJson, writeTree } from "../support/folders.js";

const text = { type: "string" };
const arrayOf = (items) => ({ type: "array", items });
const reference = { type: "object", required: ["@id"], properties: { "@id": text }, additionalProperties: false };
const listOf = (items) => ({ type: "object", properties: { "@list": arrayOf(items) } });
const classed = (name, more = {}, required = []) => ({
  type: "object",
  required: ["@type", ...required],
  properties: { "@type": { ...arrayOf(text), contains: { const: name } }, name: text, ...more },
});
const agent = { anyOf: [reference, classed("ex:Person", { born: text }, ["name"]), classed("ex:Team")] };
const person = { "@type": ["ex:Person"], name: "A" };
const CONTEXT = { "@context": { ex: "http://example.org/ns#", other: "http://example.org/other/" } };

/** Mends `{[key]: value}` twice, and gives what the member has become. */
async function mend(schema, value, key = "v") {
  const root = makeRegister({ "b/schema.yaml": { properties: { [key]: schema } }, "b/context.jsonld": CONTEXT });
  const file = `${writeTree({ "r.json": { [key]: value } })}/r.json`;
  const run = async () => (await validateRecords({ root, files: [file], profile: "b", fix: true })).records[0];
  const { valid, repairs } = await run();
  expect((await run()).repairs).toEqual([]);
  return { value: readJson(file)[key], valid, edits: repairs.length };
}

describe("the repairs", () => {
  it.each([
    ["wraps a value", arrayOf(text), "a", ["a"]],
    ["unwraps one item", text, ["a"], "a"],
    ["makes text a reference", reference, "ex:a", { "@id": "ex:a" }],
    ["makes a reference text", text, { "@id": "ex:a" }, "ex:a"],
    ["makes an array a list", listOf(text), ["a", "b"], { "@list": ["a", "b"] }],
    ["makes one item a list, though the item alone would pass", listOf(agent), [person], { "@list": [person] }],
    ["makes a list an array", arrayOf({ type: ["object", "string"] }), { "@list": ["a"] }, ["a"]],
    ["makes a number text", text, 2020, "2020"],
    ["makes text a number", { type: "integer" }, "-7", -7],
    ["respells a constant", { enum: ["Open", "Closed"] }, "OPEN", "Open"],
    ["gives a constant its prefix", classed("ex:Team"), { "@type": "Team" }, { "@type": ["ex:Team"] }],
    ["adds a class", classed("ex:Person"), { name: "A" }, { name: "A", "@type": ["ex:Person"] }],
    ["adds a class to others", classed("ex:Team"), { "@type": "ex:X" }, { "@type": ["ex:X", "ex:Team"] }],
    ["makes several at one value", listOf(reference), "ex:a", { "@list": [{ "@id": "ex:a" }] }],
    ["takes the branch that the class names", agent, { "@type": "EX:PERSON", name: ["A"] }, person],
    [
      "mends what an `if` asks about",
      { if: { properties: { kind: { const: "a" } } }, else: { required: ["more"] } },
      { kind: "A" },
      { kind: "a" },
    ],
    [
      "mends under a condition that a repair brings into force",
      { properties: { kind: text }, if: { properties: { kind: { const: "a" } } }, then: { properties: { n: text } } },
      { kind: ["a"], n: 1 },
      { kind: "a", n: "1" },
    ],
    ["follows patternProperties", { patternProperties: { "^x": text } }, { x1: 1, y: 1 }, { x1: "1", y: 1 }],
    ["keeps the depth of an array", arrayOf({ ...arrayOf({ type: "number" }), minItems: 2 }), [1, 2], [[1, 2]]],
  ])("%s", async (_, schema, value, mended) => {
    expect(await mend(schema, value)).toMatchObject({ value: mended, valid: true });
  });

  it("adds a prefix from the schema or from the block's context", async () => {
    const schema = { required: ["ex", "s"], properties: { s: { const: "http://schema.org/" } } };
    expect(await mend(schema, {}, "@context")).toEqual({
      value: { ex: "http://example.org/ns#", s: "http://schema.org/" },
      valid: true,
      edits: 2,
    });
  });

  it("mends what it can in a record that stays invalid", async () => {
    expect(await mend(arrayOf(agent), { "@type": "ex:Person", born: 1990 })).toMatchObject({
      value: [{ "@type": ["ex:Person"], born: "1990" }],
      valid: false,
    });
  });
});

describe("what is left alone", () => {
  it.each([
    ["one of two items", text, ["a", "b"]],
    ["an empty array", text, []],
    ["null", arrayOf({}), null],
    ["a node with more than its @id", text, { "@id": "ex:a", name: "A" }],
    ["the label of a blank node", text, { "@id": "_:b" }],
    ["a name where a node belongs", agent, "Example Institute"],
    ["a bare word where a node belongs", reference, "unknown"],
    ["a number with a leading zero", { type: "number" }, "007"],
    ["a truth value as text", { type: "boolean" }, "true"],
    ["a word that fits two constants", { enum: ["mB", "Mb"] }, "MB"],
    ["text that may be a number or an item", { anyOf: [{ type: "number" }, arrayOf(text)] }, "5"],
    ["a node that may be of two classes", agent, { name: "A" }],
    ["a faulty node that another class would let pass", agent, { "@type": ["ex:Person"] }],
    ["a missing member with a choice", { required: ["k"], properties: { k: { enum: ["a", "b"] } } }, {}],
    ["a missing member with a default", { required: ["k"], properties: { k: { default: "a" } } }, {}],
    [
      "a constant that is one of two ways out",
      { anyOf: [{ required: ["licence"] }, { required: ["rights"], properties: { rights: { const: "open" } } }] },
      {},
    ],
    ["the choice of an item", { contains: classed("ex:Team") }, [{ name: "A" }]],
    ["a number that is too small, though text would pass", { type: ["number", "string"], minimum: 9 }, 5],
    ["another constant", { const: "a" }, "b"],
    [
      "a faulty node that any array would hide",
      { anyOf: [classed("ex:A", {}, ["name"]), { type: "array" }] },
      { "@type": ["ex:A"] },
    ],
    ["a faulty node whose schema has no type", { required: ["name"] }, {}],
    ["a value for an array of itself", { type: "array", items: { $ref: "#/properties/v" } }, 1],
  ])("%s", async (_, schema, value) => {
    expect(await mend(schema, value)).toEqual({ value, valid: false, edits: 0 });
  });

  it.each([
    [{ required: ["dcterms:conformsTo"], properties: { "dcterms:conformsTo": { const: "u:a" } } }, {}],
    [{ properties: { "dcterms:conformsTo": { contains: { const: "u:a" } } } }, { "dcterms:conformsTo": ["u:b"] }],
    [{ required: ["about"], properties: { about: { const: { conformsTo: "u:a" } } } }, {}],
  ])("a missing conformance URI %#", async (schema, value) => {
    expect(await mend(schema, value)).toEqual({ value, valid: false, edits: 0 });
  });
});
