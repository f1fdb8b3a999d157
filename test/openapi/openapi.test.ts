import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { describe, expect, it } from "vitest";
import { writeOpenApi } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { OFFLINE } from "../support/exports.js";
import { copyOwnRegister, makeRegister, readJson, readText, temporaryFolder } from "../support/folders.js";
import { describeShared, sharedRegister, verdictsOf } from "../support/shared.js";
import { componentOracle } from "./oracle.js";

async function validDocument(options, name = "openapi.json") {
  const output = join(temporaryFolder(), name);
  const { diagnostics } = await writeOpenApi({ ...OFFLINE, ...options, output });
  const validator = new Validator();
  expect(await validator.validate(output)).toEqual({ valid: true });
  return { document: validator.specification, version: validator.version, diagnostics, output };
}

describe("an OpenAPI document", () => {
  it.each(["3.1", "3.0"])("of our own register is valid %s, as JSON and as YAML", async (oas) => {
    const root = copyOwnRegister();
    const [json, yaml] = [await validDocument({ root, oas }), await validDocument({ root, oas }, "api.yaml")];
    expect(json.version).toBe(oas);
    expect(yaml.document).toEqual(json.document);
    expect(json.document.components.schemas.organization.properties["schema:member"].items).toEqual({
      $ref: "#/components/schemas/person",
    });
  });

  it("of one block has what it refers to, under legal and distinct names", async () => {
    const cwd = makeRegister({
      "x/same/schema.yaml": { type: "string" },
      "y/same/schema.yaml": { $defs: { "A b": { type: "number" } } },
      "unrelated/schema.yaml": {},
      "café/schema.yaml": {
        anyOf: [{ $ref: "../x/same/schema.yaml" }, { $ref: "../y/same/schema.yaml#/$defs/A%20b" }],
      },
    });
    expect((await runCli(["openapi", "café"], { cwd })).code).toBe(0);
    expect(Object.keys(readJson(cwd, "build/openapi/café/openapi.json").components.schemas)).toEqual([
      "cafe",
      "x.same",
      "y.same.A_b",
    ]);
  });

  it("is 3.0 by the OGC setting, unless --oas says otherwise", async () => {
    const root = makeRegister({ "a/schema.yaml": true }, "schema-oas30-downcompile: True");
    expect((await validDocument({ root })).version).toBe("3.0");
    expect((await validDocument({ root, oas: "3.1" })).version).toBe("3.1");
  });

  it("keeps every digit, also in YAML", async () => {
    const root = makeRegister({ "a/schema.yaml": "enum: [9007199254740993, 0.12345678901234567890123, 'no']" });
    const { output } = await validDocument({ root }, "api.yml");
    expect(readText(output)).toMatch(/- 9007199254740993\s+- 0.12345678901234567890123\s+- 'no'/);
  });

  it("in 3.0 has that version's words, and lists what it cannot say with its line", async () => {
    const root = makeRegister({
      "a/schema.yaml": `properties:
  name: {type: [string, "null"], examples: [Sample], default: 5}
  size: {exclusiveMinimum: 0, maximum: 9}
  kind: {const: file}
  self: {$ref: "#", description: Again.}
  codes: {propertyNames: {maxLength: 2}}
  other: {not: {$ref: "#/properties/codes"}}
`,
    });
    const { document, diagnostics } = await validDocument({ root, oas: "3.0" });
    expect(document.components.schemas.a.properties).toEqual({
      name: { type: "string", nullable: true, example: "Sample", "x-examples": ["Sample"], "x-default": 5 },
      size: { minimum: 0, exclusiveMinimum: true, maximum: 9 },
      kind: { enum: ["file"] },
      self: { description: "Again.", allOf: [{ $ref: "#/components/schemas/a" }] },
      codes: { $ref: "#/components/schemas/a.codes" },
      other: { "x-omitted": ["not"] },
    });
    expect(diagnostics.map(({ code, file, line }) => `${file}:${line} ${code}`).sort()).toEqual([
      "_sources/a/schema.yaml:6 oas30-omitted",
      "_sources/a/schema.yaml:7 oas30-omitted",
    ]);
  });
});

describeShared("the real registers", () => {
  for (const oas of ["3.1", "3.0"]) {
    it.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])(`%s is valid ${oas}`, async (name) => {
      expect((await validDocument({ root: sharedRegister(name), oas })).version).toBe(oas);
    });

    it(`the components of cdif-2026-03 give the recorded verdicts in ${oas}`, async () => {
      const { output } = await validDocument({ root: sharedRegister("cdif-2026-03"), oas });
      const oracleOf = componentOracle(readJson(output));
      for (const [block, cases] of verdictsOf("cdif-2026-03")) {
        const { accepts } = await oracleOf(block.split("/").at(-1));
        expect(
          cases.map(({ document }) => accepts(document)),
          block,
        ).toEqual(cases.map(({ valid }) => valid));
      }
    });
  }
});
