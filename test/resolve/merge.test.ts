import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { resolveFile } from "../../src/index.js";
import { writeTree } from "../support/folders.js";

async function flat(schema, options = {}, others = {}) {
  const root = writeTree({ "schema.yaml": schema, ...others });
  const { text, diagnostics } = await resolveFile(join(root, "schema.yaml"), { shape: "flat", root, ...options });
  const { $schema, ...merged } = JSON.parse(text);
  return { merged, diagnostics };
}

describe("allOf merges as an intersection", () => {
  it.each([
    ["required unites", { required: ["a", "b"] }, { required: ["b", "c"] }, { required: ["a", "b", "c"] }],
    ["bounds tighten", { minimum: 1, maxLength: 3 }, { minimum: 4, maxLength: 9 }, { minimum: 4, maxLength: 3 }],
    ["enums intersect", { enum: [1, 2, 3] }, { enum: [3, 2, 5] }, { enum: [2, 3] }],
    ["types intersect", { type: ["number", "string"] }, { type: ["integer", "null"] }, { type: "integer" }],
    [
      "the later title and default win",
      { title: "A", default: 1 },
      { title: "B", default: 2 },
      { title: "B", default: 2 },
    ],
    ["two patterns both stay", { pattern: "^a" }, { pattern: "b$" }, { pattern: "^a", allOf: [{ pattern: "b$" }] }],
    [
      "two contains both stay",
      { contains: { const: 1 } },
      { contains: { const: 2 } },
      { contains: { const: 1 }, allOf: [{ contains: { const: 2 } }] },
    ],
    [
      "properties merge at any depth",
      { properties: { a: { properties: { b: { type: "string" } } } } },
      { properties: { a: { properties: { b: { minLength: 1 }, c: true } } } },
      { properties: { a: { properties: { b: { type: "string", minLength: 1 }, c: true } } } },
    ],
    [
      "a patch on items keeps the base's anyOf",
      { items: { anyOf: [{ required: ["a"] }, { required: ["b"] }] } },
      { items: { properties: { c: { type: "string" } } } },
      { items: { anyOf: [{ required: ["a"] }, { required: ["b"] }], properties: { c: { type: "string" } } } },
    ],
    [
      "additionalProperties keeps its scope",
      { properties: { a: true }, additionalProperties: { type: "string" } },
      { properties: { b: { minLength: 1 } } },
      { properties: { a: true, b: { type: "string", minLength: 1 } }, additionalProperties: { type: "string" } },
    ],
    [
      "unevaluatedProperties keeps its scope",
      { properties: { a: true }, unevaluatedProperties: false },
      { properties: { b: true } },
      { properties: { b: true }, allOf: [{ properties: { a: true }, unevaluatedProperties: false }] },
    ],
  ])("%s", async (_, first, second, expected) => {
    expect((await flat({ allOf: [first, second] })).merged).toEqual(expected);
  });

  it("lets the nearer description win, wherever it is written", async () => {
    expect((await flat({ description: "near", allOf: [{ description: "far" }] })).merged).toEqual({
      description: "near",
    });
  });

  it("names both lines of a property that nothing can satisfy", async () => {
    const { diagnostics } = await flat(
      "allOf:\n  - $ref: base.yaml\n  - properties:\n      size:\n        type: string\n",
      {},
      { "base.yaml": "properties:\n  size:\n    type: number\n" },
    );
    expect(diagnostics).toMatchObject([{ code: "unsatisfiable", severity: "warning", file: "schema.yaml", line: 5 }]);
    expect(diagnostics[0].message).toMatch(/"size".*base\.yaml:3.*schema\.yaml:5/);
  });
});

describe("--merge override", () => {
  const base = { "base.yaml": "properties:\n  a:\n    type: string\n    minLength: 2\n" };
  const over = (a) => flat({ allOf: [{ $ref: "base.yaml" }, { properties: { a } }] }, { merge: "override" }, base);

  it("replaces the base with a complete schema, and lists each dropped constraint", async () => {
    const { merged, diagnostics } = await over({ type: "array" });
    expect(merged.properties.a).toEqual({ type: "array" });
    expect(diagnostics).toMatchObject([
      { code: "constraint-dropped", file: "base.yaml", line: 3 },
      { code: "constraint-dropped", file: "base.yaml", line: 4 },
    ]);
  });

  it("does not list a constraint that the replacement states in other words", async () => {
    const allOf = [{ type: "string", const: "x" }, { allOf: [{ enum: ["x"] }] }].map((a) => ({ properties: { a } }));
    expect(await flat({ allOf }, { merge: "override" })).toEqual({
      merged: { properties: { a: { enum: ["x"] } } },
      diagnostics: [],
    });
  });

  it("patches the base with a partial schema", async () => {
    expect(await over({ maxLength: 5 })).toEqual({
      merged: { properties: { a: { type: "string", minLength: 2, maxLength: 5 } } },
      diagnostics: [],
    });
  });
});
