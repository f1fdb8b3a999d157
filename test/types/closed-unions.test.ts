import { expect, it } from "vitest";
import { writeTypes } from "../../src/index.js";
import { typeVerdicts } from "../support/exports.js";
import { makeRegister, readText } from "../support/folders.js";

const closed = (name, more = { type: "object", additionalProperties: false }) => ({
  properties: { [name]: { type: "number" } },
  ...more,
});
const pair = (more) => [closed("x", more), closed("lat", more)];

it("refuses a value that mixes closed branches, and owns up to what a type cannot refuse", async () => {
  const schemas = {
    any: { anyOf: pair() },
    unevaluated: { oneOf: pair({ type: "object", unevaluatedProperties: false }) },
    untyped: { anyOf: pair({ additionalProperties: false }) },
    nullable: { anyOf: pair({ type: ["object", "null"], additionalProperties: false }) },
    named: {
      anyOf: [{ $ref: "#/$defs/a" }, { $ref: "#/$defs/b" }],
      $defs: { a: closed("x", { additionalProperties: false }), b: closed("lat") },
    },
  };
  const files = Object.entries(schemas).map(([name, schema]) => [`${name}/schema.yaml`, schema]);
  const root = makeRegister({ ...Object.fromEntries(files), "alone/schema.yaml": closed("x") });
  await writeTypes({ root });
  const cases = [
    ...Object.keys(schemas).flatMap((block) => [
      { block, document: { x: 1 }, isValid: true },
      { block, document: { lat: 1 }, isValid: true },
      { block, document: { x: 1, lat: 2 }, isValid: false },
    ]),
    { block: "nullable", document: null, isValid: true },
    { block: "untyped", document: "text", isValid: true },
    { block: "named", document: [1], isValid: true },
  ];
  expect(typeVerdicts(root, cases)).toEqual(cases.map(({ isValid }) => isValid));
  expect(readText(root, "build/types/any/index.d.ts")).toMatch(/do not check: .*closed object inside a union/);
  expect(readText(root, "build/types/alone/index.d.ts")).not.toContain("do not check");
});
