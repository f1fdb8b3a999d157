import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { sampleSchema } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister } from "../support/folders.js";

const STATION = {
  type: "object",
  required: ["code", "kind"],
  properties: {
    code: { type: "string", pattern: "^[A-Z]{3}-\\d{2}$" },
    kind: { type: "string", examples: ["gauge"] },
    since: { type: "string", format: "date" },
    home: { type: "string", format: "uri" },
    depth: { type: "number", exclusiveMinimum: 0, maximum: 11 },
  },
};
const errorsOf = (record) => {
  const check = addFormats(new Ajv2020({ allErrors: true })).compile(STATION);
  return check(record) ? [] : check.errors;
};

async function sample(...flags) {
  const result = await runCli(["sample", "station", ...flags], {
    cwd: makeRegister({ "station/schema.yaml": STATION }),
  });
  const lines = result.stdout.split("\n").slice(0, -1);
  return { ...result, lines, records: lines.map((line) => JSON.parse(line)) };
}

it("gives varied records that fit formats and patterns, the same for the same seed", async () => {
  const { code, lines, records } = await sample("--count", "20");
  expect([code, new Set(lines).size, records.flatMap(errorsOf)]).toEqual([0, 20, []]);
  expect(records.map(({ kind }) => kind)).toContain("gauge");
  expect((await sample("--count", "20", "--seed", "1")).lines).toEqual(lines);
  expect((await sample("--count", "20", "--seed", "2")).lines).not.toEqual(lines);
});

it("gives only what is required with --minimal", async () => {
  expect(Object.keys((await sample("--minimal")).records[0])).toEqual(["code", "kind"]);
});

it("gives one fault a record with --invalid, and names it", async () => {
  const { code, records, stderr } = await sample("--invalid", "--count", "8");
  expect([code, records.map((record) => errorsOf(record).length)]).toEqual([0, Array(8).fill(1)]);
  expect(stderr.match(/schema\.yaml:\d+:\d+ info sample-fault: record \d/g)).toHaveLength(8);
});

it("says that nothing satisfies a schema, with the lines that clash", async () => {
  const schema = "type: integer\ntitle: Odd\nminimum: 5\nmultipleOf: 1\nmaximum: 4\n";
  const { code, stdout, stderr } = await runCli(["sample", "a"], { cwd: makeRegister({ "a/schema.yaml": schema }) });
  expect([code, stdout]).toEqual([1, ""]);
  expect([...stderr.matchAll(/yaml:(\d+):\d+ info/g)].map(([, line]) => Number(line)).sort()).toEqual([1, 3, 5]);
});

it.each([
  [
    {
      $schema: "http://json-schema.org/draft-04/schema#",
      type: "integer",
      minimum: 1,
      exclusiveMinimum: true,
      maximum: 2,
    },
    2,
  ],
  [{ type: "object", properties: { a: { $ref: "#/definitions/gone" } } }, {}],
  [{ $schema: "https://example.org/own", const: 1 }, 1],
])("reads other people's schemas: %j", async (schema, record) => {
  expect((await sampleSchema(schema, { minimal: true })).records).toEqual([record]);
});
