import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { beforeAll, expect, it } from "vitest";
import { writeOpenApi, writeTable, writeTree, writeTypes } from "../../src/index.js";
import { componentOracle } from "../openapi/oracle.js";
import { importValidator, typeVerdicts } from "../support/exports.js";
import { makeRegister, readJson } from "../support/folders.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";

const FOLDER = ["json-schema-test-suite", "tests", "draft2020-12"];

describeShared("the official suite, as a register with a block for each schema", () => {
  const groups = readdirSync(join(SHARED, ...FOLDER))
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) =>
      readShared(...FOLDER, file).map((group, at) => ({ ...group, block: `${file.slice(0, -5)}-${at}` })),
    )
    // A custom meta-schema is refused, and an official one is only referred to.
    .filter(
      ({ schema }) => !/"\$schema":"http:\/\/localhost|"\$ref":"https:\/\/json-schema/.test(JSON.stringify(schema)),
    );
  const label = ({ block, description }, test) => `${block} ${description}: ${test.description}`;
  const options = { urlMap: { "http://localhost:1234/": join(SHARED, FOLDER[0], "remotes") }, offline: true, root: "" };
  let warned = new Set();

  beforeAll(async () => {
    options.root = makeRegister(
      Object.fromEntries(groups.map((it) => [`${it.block}/schema.yaml`, JSON.stringify(it.schema)])),
    );
    const { diagnostics } = await writeTypes({ ...options, validators: true });
    warned = new Set(diagnostics.filter(({ code }) => code === "validator-inexact").map(({ block }) => block));
  });

  it("a validator gives every verdict, unless it came with a warning", async () => {
    const wrong = [];
    for (const group of groups.filter(({ block }) => !warned.has(block))) {
      const { validate } = await importValidator(options.root, group.block);
      wrong.push(...group.tests.filter(({ data, valid }) => validate(data) !== valid).map((it) => label(group, it)));
    }
    expect(wrong).toEqual([]);
    expect(warned.size).toBeLessThan(groups.length / 20);
  });

  it("every valid value has its block's type, but for a value that is no object where the root lists properties", () => {
    const isObject = (data) => data?.constructor === Object;
    const cases = groups.flatMap((group) =>
      group.tests
        .filter(
          ({ valid, data }) => valid && (isObject(data) || !JSON.stringify(group.schema).includes('"properties"')),
        )
        .map((test) => ({ block: group.block, document: test.data, label: label(group, test) })),
    );
    const verdicts = typeVerdicts(options.root, cases);
    expect(cases.filter((_, at) => !verdicts[at]).map((it) => it.label)).toEqual([]);
  });

  it.each(["3.1", "3.0"])("OpenAPI %s accepts all that is valid, and more only where it says so", async (oas) => {
    await writeOpenApi({ ...options, oas });
    const document = readJson(options.root, "build/openapi/openapi.json");
    const oracleOf = componentOracle(document);
    const wrong = [];
    for (const group of groups) {
      const { accepts, omits } = await oracleOf(group.block);
      const isWrong = ({ data, valid }) => accepts(data) !== valid && (valid || !omits);
      wrong.push(...group.tests.filter(isWrong).map((it) => label(group, it)));
    }
    expect(wrong).toEqual([]);
    // The validator takes a `$ref` inside `enum` or `const`, or a property of that name, for a reference.
    for (const [name, schema] of Object.entries(document.components.schemas)) {
      if (/"(enum|const|properties)":\[?\{"\$(ref|id)"/.test(JSON.stringify(schema)))
        document.components.schemas[name] = {};
    }
    expect(await new Validator().validate(document)).toEqual({ valid: true });
  });

  it("every schema has a table and a tree", async () => {
    expect((await writeTable({ ...options, all: true })).written).toHaveLength(groups.length);
    expect((await writeTree({ ...options, all: true, text: true })).text.match(/^# /gm)).toHaveLength(groups.length);
  });
});
