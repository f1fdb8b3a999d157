import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as kit from "../../src/index.js";
import { KEYWORDS } from "../../src/schema/keywords.js";
import { makeRegister, readJson, readText } from "../support/folders.js";

const plain = { noNullPrototype: true };
const name = fc.constantFrom("a", "b", "@type", "@id", "@list", "@context", "constructor", "", "a.b", "0");
const junk = fc.constantFrom(
  null,
  true,
  false,
  0,
  -1,
  2,
  "",
  "x",
  "([",
  "object",
  "array",
  [],
  ["a"],
  ["a", "a"],
  [1],
  [[]],
  {},
  { a: ["b"] },
  { a: 1 },
);
const holding = (kind) =>
  fc.constantFrom(...[...KEYWORDS].flatMap(([key, { holds }]) => (holds === kind && key !== "$ref" ? key : [])));

/** Any data under any keyword, empty lists, and recursion that never reaches into the value. */
const oddSchema = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(true, false, {}, { $ref: "#" }, { $ref: "#/$defs/d" }, { type: "string" }),
    { weight: 4, arbitrary: fc.array(tie("keyword"), { minLength: 1, maxLength: 4 }).map(Object.fromEntries) },
  ),
  keyword: fc.oneof(
    fc.tuple(fc.oneof(holding("data"), fc.constantFrom("nullable", "id", "$async", "discriminator")), junk),
    fc.tuple(fc.constantFrom("type", "enum", "required", "const", "default", "title", "description"), junk),
    fc.tuple(holding("schema"), tie("schema")),
    fc.tuple(holding("list"), fc.array(tie("schema"), { maxLength: 2 })),
    fc.tuple(
      fc.oneof(holding("map"), fc.constant("properties")),
      fc.dictionary(name, tie("schema"), { maxKeys: 3, ...plain }),
    ),
  ),
})).schema;

const COMMANDS = {
  build: (root) => kit.build({ root }),
  override: (root) => kit.resolveBlock("odd", { root, merge: "override" }),
  relax: (root) => kit.writeForms({ root, relax: true }),
  table: (root) => kit.writeTable({ root, name: "odd" }),
  tree: (root) => kit.writeTree({ root, name: "odd", text: true, depth: 3 }),
  types: (root) => kit.writeTypes({ root }),
  validators: (root) => kit.writeTypes({ root, validators: true }),
  openapi: (root) => kit.writeOpenApi({ root, oas: "3.0" }),
  examples: (root) => kit.validateExamples({ root }),
  audit: (root) => kit.audit({ root }),
  site: (root) => kit.writeSite({ root }),
};

it("no command meets an odd schema with a fault of its own", async () => {
  const samples = fc.sample(fc.tuple(oddSchema, oddSchema), {
    seed: Number(process.env.SEED ?? 2026),
    numRuns: Number(process.env.RUNS ?? 60),
  });
  samples.push([
    { properties: { a: { $ref: "#/$defs/d" } } },
    { properties: { b: true }, oneOf: [{ $ref: "#/$defs/d", minProperties: 1 }, { required: ["b"] }] },
  ]);
  const crashes = new Map();
  let finished = 0;
  for (const [a, d] of samples) {
    const schema = { ...(typeof a === "object" && !a.$ref ? a : { properties: { a } }), $defs: { d } };
    const root = makeRegister({
      "profiles/odd/schema.yaml": schema,
      "profiles/odd/example1.json": { a: [{ b: 1 }, "x"], b: { a: null } },
      "profiles/odd/example2.json": [1, { a: "x" }],
    });
    for (const [command, run] of Object.entries(COMMANDS)) {
      await run(root).then(
        () => finished++,
        (thrown) => {
          if (thrown instanceof kit.BblocksError) return;
          crashes.set(thrown.stack.split("\n", 10).join("\n"), `${command}: ${JSON.stringify(schema)}`);
        },
      );
    }
  }
  expect([...crashes]).toEqual([]);
  expect(finished).toBeGreaterThan(samples.length * 7);
});

it("a malformed keyword is warned of and kept, and the sound ones beside it still count", async () => {
  const root = makeRegister({
    "profiles/a/schema.yaml": "properties:\n  n: {required: true, enum: x, minimum: 1, exclusiveMinimum: true}\n",
    "profiles/a/example.json": { n: 1 },
  });
  const { diagnostics } = await kit.build({ root });
  expect(diagnostics).toMatchObject(Array(3).fill({ code: "invalid-schema", severity: "warning", line: 2 }));
  expect(readJson(join(root, "_sources/profiles/a/resolvedSchema.json")).properties.n).toEqual({
    required: true,
    enum: "x",
    minimum: 1,
    exclusiveMinimum: 1,
  });
  const { results } = await kit.validateExamples({ root });
  expect(results).toMatchObject([{ passed: false, diagnostics: [{ pointer: "/n" }] }]);
});

it("a union that holds itself gets a type that does not", async () => {
  const root = makeRegister({ "loop/schema.yaml": { anyOf: [{ $ref: "#" }, { type: "string" }] } });
  await kit.writeTypes({ root });
  expect(readText(root, "build/types/loop/index.d.ts")).toContain("type Loop = unknown;");
});
