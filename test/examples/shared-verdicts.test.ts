import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { checkExamples } from "../../src/check/examples/check-examples.js";
import { validateRecords } from "../../src/index.js";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { joinPointer } from "../../src/json/pointer.js";
import { ShaclChecker } from "../../src/model/shacl/shacl-checker.js";
import { examplesOf } from "../../src/register/examples/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { loadPackage } from "../../src/source/load-package.js";
import { documentOf } from "../support/checks.js";
import {
  applyChange,
  describeShared,
  readShared,
  SHARED,
  sharedRegister,
  URL_MAP,
  verdictsOf,
} from "../support/shared.js";

const open = (name, options = {}) =>
  openRegister({ root: sharedRegister(name), urlMap: URL_MAP, offline: true, ...options });

describeShared("verdicts recorded by other validators", () => {
  it.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])(
    "ajv and the evaluator both give those of %s",
    async (name) => {
      const register = open(name);
      const checkers = [new SchemaChecker(loadPackage), new SchemaChecker(loadPackage, { compile: false })];
      const wrong = [];
      for (const [path, cases] of verdictsOf(name)) {
        const { schema } = await register.link(register.find(path));
        wrong.push(
          ...cases.filter(({ document, valid }) => checkers.some((it) => it.accepts(schema.root, document) !== valid)),
        );
      }
      expect(wrong.map(({ example, change }) => ({ example, change }))).toEqual([]);
    },
  );

  it("puts the first error at the change or its parent, and gives one error as a rule", async ({ annotate }) => {
    const register = open("cdif-2026-03");
    const checker = new SchemaChecker(loadPackage, { compile: false });
    const counts = [];
    let near = 0;
    for (const [path, cases] of verdictsOf("cdif-2026-03")) {
      const { schema } = await register.link(register.find(path));
      for (const { document, change } of cases.filter((it) => it.change && !it.valid)) {
        const faults = checker.check(schema.root, documentOf(document));
        const steps = change.set ?? change.remove;
        counts.push(faults.length);
        near += [steps, steps.slice(0, -1)].some((it) => joinPointer("", ...it) === faults[0].pointer);
      }
    }
    const single = counts.filter((count) => count === 1).length;
    await annotate(
      `${counts.length} invalid changes: ${near} near, ${single} with one error, at most ${Math.max(...counts)}`,
    );
    expect(near / counts.length).toBeGreaterThan(0.97);
    expect(single / counts.length).toBeGreaterThan(0.95);
  });

  it("counts SHACL results as pySHACL does, in every row", async () => {
    const register = open("cdif-2026-03");
    const results = (await checkExamples(register, register.blocks)).blocks.flatMap((it) => it.results);
    const checker = new ShaclChecker(register, false);
    const rows = readShared("verdicts", "cdif-2026-03-shacl.json");
    const found = [];
    for (const row of rows) {
      const { example, shacl } = results.find(
        ({ example }) => example.block.path === row.block && example.file === row.file,
      );
      let counts = shacl;
      if (row.change) {
        const document = documentOf(
          applyChange(readShared("registers/cdif-2026-03/_sources", row.block, row.file), row.change),
        );
        const input = { document, prefixes: example.prefixes, base: "file:///" };
        ({ counts } = await checker.check(input, await checker.rulesOf(example.block)));
      }
      found.push({ ...row, violations: null, ...counts });
    }
    expect(found).toEqual(rows);
    expect(results.filter(({ passed }) => !passed).map(({ example }) => example.file)).toEqual([
      "exampleCdifLongData.json",
    ]);
  });

  it("finds 13 of the DDE register's 17 examples invalid, with shapes from the register that it refers to", async () => {
    const register = open("dde-2026-03");
    const results = (await checkExamples(register, register.blocks)).blocks.flatMap((it) => it.results);
    expect([results.length, results.filter(({ schemaValid }) => !schemaValid).length]).toEqual([17, 13]);
    expect(results.flatMap((it) => it.shaclReports).some(({ file }) => file.endsWith("cdifCore/rules.shacl"))).toBe(
      true,
    );
  });

  it("matches each profile example that declares conformsTo to its own profile", async () => {
    const register = open("cdif-2026-03");
    const examples = register.blocks
      .filter(({ isProfile }) => isProfile)
      .flatMap((block) => examplesOf(register, block).examples)
      .filter(
        ({ kind, source }) =>
          kind === "example" && JSON.parse(readFileSync(source.location, "utf8"))["schema:subjectOf"],
      );
    const { records } = await validateRecords({
      root: register.root,
      files: examples.map(({ source }) => source.location),
    });
    expect(examples).toHaveLength(7);
    expect(records.map(({ profile, valid }) => [profile, valid])).toEqual(
      examples.map(({ block }) => [block.name, true]),
    );
  });

  it.each([
    ["draft2020-12", "https://json-schema.org/draft/2020-12/schema"],
    ["draft7", "http://json-schema.org/draft-07/schema#"],
  ])("passes the official suite for %s, wherever the schema can be linked", async (draft, $schema) => {
    const suite = join(SHARED, "json-schema-test-suite");
    const register = open("cdif-2026-03", { urlMap: { "http://localhost:1234/": join(suite, "remotes") } });
    const checkers = [new SchemaChecker(loadPackage), new SchemaChecker(loadPackage, { compile: false })];
    const wrong = [];
    let run = 0;
    for (const file of readdirSync(join(suite, "tests", draft)).filter((name) => name.endsWith(".json"))) {
      for (const [index, group] of documentOf(
        readFileSync(join(suite, "tests", draft, file), "utf8"),
      ).value.entries()) {
        const value = typeof group.schema === "boolean" ? group.schema : { $schema, ...group.schema };
        const { schema } = await register.linkFile({ ...documentOf({}, `${index}-${file}`), value });
        for (const { data, valid, description } of schema ? group.tests : []) {
          run++;
          const faults = checkers[1].check(schema.root, { value: data, place: () => ({ file }) });
          if (checkers[0].accepts(schema.root, data) !== valid || (faults.length === 0) !== valid)
            wrong.push(`${file}: ${description}`);
        }
      }
    }
    expect(wrong).toEqual([]);
    expect(run).toBeGreaterThan(900);
  });
});
