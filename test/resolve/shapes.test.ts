import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ExactNumber, resolveBlock, resolveFile, resolveSchema, stringifySchema } from "../../src/index.js";
import { makeRegister, writeTree } from "../support/folders.js";
import { oracle } from "../support/oracle.js";
import { describeShared, sharedRegister } from "../support/shared.js";

const $schema = "https://json-schema.org/draft/2020-12/schema";
const entry = (files) => join(writeTree(files), "schema.yaml");
const uses = (times, $ref, stem = "p") =>
  Object.fromEntries(Array.from({ length: times }, (_, i) => [stem + i, { $ref }]));
const structured = async (sources) =>
  JSON.parse((await resolveBlock("top", { root: makeRegister(sources), shape: "structured" })).text);

describe("the inline shape", () => {
  it("strips $id and x-jsonld-*, but not properties and data of those names", async () => {
    const properties = { $id: { $ref: "name.yaml" }, "x-jsonld-id": { const: { $ref: "x", $id: "y" } } };
    const path = entry({
      "schema.yaml": { $id: "https://example.org/a", "x-jsonld-context": "context.jsonld", properties },
      "name.yaml": { $id: "https://example.org/b", type: "string", "x-jsonld-id": "https://example.org/name" },
    });
    expect(await resolveSchema(path, { offline: true })).toEqual({
      $schema,
      properties: { ...properties, $id: { type: "string" } },
    });
  });

  it("keeps only recursion, as a $ref into $defs", async () => {
    const path = entry({
      "schema.yaml": { properties: { tree: { $ref: "node.yaml" } } },
      "node.yaml": {
        properties: { label: { $ref: "#/$defs/Label" }, next: { $ref: "#" } },
        $defs: { Label: { type: "string" } },
      },
    });
    expect(await resolveSchema(path)).toEqual({
      $schema,
      properties: { tree: { $ref: "#/$defs/node" } },
      $defs: { node: { properties: { label: { type: "string" }, next: { $ref: "#/$defs/node" } } } },
    });
  });

  it("keeps the author's key order and every digit", async () => {
    const path = entry({ "schema.yaml": "properties:\n  b: true\n  404: {maximum: 9007199254740993}\n  200: true\n" });
    const schema = await resolveSchema(path);
    expect(schema.properties[404].maximum).toBeInstanceOf(ExactNumber);
    expect(stringifySchema(schema).replace(/\s/g, "")).toContain(
      '{"b":true,"404":{"maximum":9007199254740993},"200":true}',
    );
  });

  it("gives way to the structured shape one byte past the limit, and says so", async () => {
    const path = entry({ "schema.yaml": { properties: uses(3, "é.yaml") }, "é.yaml": { title: "é", enum: [[], {}] } });
    const bytes = Buffer.byteLength((await resolveFile(path)).text);
    expect(await resolveFile(path, { maxInlineSize: bytes })).toMatchObject({ shape: "inline", diagnostics: [] });
    expect(await resolveFile(path, { maxInlineSize: bytes - 1 })).toMatchObject({
      shape: "structured",
      diagnostics: [{ code: "inline-too-large" }],
    });
  });

  it("reads an under-indented quoted string as PyYAML does", async () => {
    const path = entry({ "schema.yaml": 'properties:\n  a:\n    description: "one\n  two\n\nthree"\n' });
    expect((await resolveSchema(path)).properties.a.description).toBe("one two\nthree");
  });

  it("keeps contains from evaluating items in a 2019-09 file", async () => {
    const rules = { contains: { type: "string" }, items: [true], unevaluatedItems: false };
    const path = entry({ "schema.yaml": { $schema: "https://json-schema.org/draft/2019-09/schema", ...rules } });
    expect([["a"], [1], [1, "a"]].map(await oracle(await resolveSchema(path)))).toEqual([true, false, false]);
  });

  it("leaves a reference to an official meta-schema, with no network", async () => {
    const path = entry({ "schema.yaml": { properties: { a: { $ref: $schema } } } });
    const schema = await resolveSchema(path, { offline: true });
    expect(schema.properties.a).toEqual({ $ref: $schema });
    expect([{ a: { type: "string" } }, { a: { type: 3 } }].map(await oracle(schema))).toEqual([true, false]);
  });
});

describe("the structured shape", () => {
  it("names a type that is used more than twice, and inlines the rest", async () => {
    const schema = await structured({
      "top/schema.yaml": {
        properties: { ...uses(3, "../often/schema.yaml"), ...uses(2, "../twice/schema.yaml", "q") },
      },
      "often/schema.yaml": { type: "string" },
      "twice/schema.yaml": { type: "number" },
    });
    expect(schema.$defs).toEqual({ often: { type: "string" } });
    expect([schema.properties.p0, schema.properties.q0]).toEqual([{ $ref: "#/$defs/often" }, { type: "number" }]);
  });

  it("collapses an alias, and takes the author's name from it", async () => {
    const schema = await structured({
      "top/schema.yaml": { properties: uses(3, "#/$defs/Agent"), $defs: { Agent: { $ref: "../person/schema.yaml" } } },
      "person/schema.yaml": { type: "object" },
    });
    expect(schema.$defs).toEqual({ Agent: { type: "object" } });
  });

  it("tells clashing names apart by their path", async () => {
    const schema = await structured({
      "top/schema.yaml": {
        properties: { ...uses(3, "../geo/unit/schema.yaml"), ...uses(3, "../lab/unit/schema.yaml", "q") },
      },
      "geo/unit/schema.yaml": { type: "string" },
      "lab/unit/schema.yaml": { type: "number" },
    });
    expect(schema.$defs).toEqual({ geo_unit: { type: "string" }, lab_unit: { type: "number" } });
  });

  it("keeps all the $defs of a type library", async () => {
    const $defs = { Unused: { type: "string" }, Pair: { items: { $ref: "#/$defs/Unused" } } };
    expect(
      (await structured({ "top/schema.yaml": { $defs }, "top/bblock.json": { isTypeLibrary: true } })).$defs,
    ).toEqual($defs);
  });
});

describeShared("the structured shape of a real profile", () => {
  it("is at most a fifth of the inline size", async () => {
    const size = async (shape) =>
      (await resolveBlock("CDIFcompleteProfile", { root: sharedRegister("cdif-2026-03"), shape })).text.length;
    expect((await size("structured")) / (await size("inline"))).toBeLessThanOrEqual(0.2);
  });
});
