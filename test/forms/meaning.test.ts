import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { convertForm } from "../../src/index.js";
import { oracle } from "../support/oracle.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";
import { anyDocument, anySchema } from "./support/arbitraries.js";

const RUNS = Number(process.env.FORM_RUNS ?? 250);
const documents = fc.array(anyDocument, { minLength: 40, maxLength: 40 });

it("gives a random schema's verdicts under a strict draft-07 validator", async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(anySchema, documents, async (source, values) => {
      const { schema, diagnostics } = await convertForm(source);
      fc.pre(!diagnostics.some(({ message }) => message.startsWith("draft-07 has no")));
      const [expected, actual] = [await oracle(source), await oracle(schema)];
      for (const value of values) {
        verdicts.add(expected(value));
        expect(actual(value), JSON.stringify(value)).toBe(expected(value));
      }
    }),
    { seed: 4, numRuns: RUNS },
  );
  expect(verdicts.size).toBe(2);
});

it("relaxed, accepts whatever a random schema does", async () => {
  await fc.assert(
    fc.asyncProperty(anySchema, documents, async (source, values) => {
      const { schema, diagnostics } = await convertForm(source, { relax: true });
      fc.pre(!diagnostics.some(({ message }) => message.startsWith("draft-07 has no")));
      const [expected, actual] = [await oracle(source), await oracle(schema)];
      expect(values.filter((value) => expected(value) && !actual(value))).toEqual([]);
    }),
    { seed: 5, numRuns: RUNS / 2 },
  );
});

describeShared("the official test suite", () => {
  it("has no wrong verdict that a listed limit does not explain", async () => {
    const suite = join(SHARED, "json-schema-test-suite");
    const urlMap = { "http://localhost:1234/": join(suite, "remotes") };
    const folder = ["json-schema-test-suite", "tests", "draft2020-12"];
    // A custom meta-schema can switch keywords off, which the core does not follow.
    const files = readdirSync(join(SHARED, ...folder)).filter((name) => /(?<!vocabulary)\.json$/.test(name));
    const wrong = [];
    let checked = 0;
    for (const { description, schema: source, tests } of files.flatMap((file) => readShared(...folder, file))) {
      const { schema, diagnostics } = await convertForm(source, { urlMap, offline: true });
      if (diagnostics.some(({ message }) => /^draft-07 has no|is not part of the form/.test(message))) continue;
      const accepts = await oracle(schema);
      checked += tests.length;
      for (const test of tests)
        if (accepts(test.data) !== test.valid) wrong.push(`${description}: ${test.description}`);
    }
    expect(wrong).toEqual([]);
    expect(checked).toBeGreaterThan(1000);
  });
});
