import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { SHAPES } from "../support/oracle.js";
import { describeShared, sharedRegister, URL_MAP, verdictsOf } from "../support/shared.js";

describeShared("generated schemas give the recorded verdicts of their sources", () => {
  const registers = ["cdif-2026-03", "cdif-2026-08", "dde-2026-03"];
  it.each(registers.flatMap((name) => SHAPES.map((shape) => [name, shape])))("%s, %s", async (name, shape) => {
    const wrong = [];
    let checked = 0;
    for (const [block, verdicts] of verdictsOf(name)) {
      const path = join(sharedRegister(name), "_sources", block, "schema.yaml");
      const schema = await resolveSchema(path, { shape, urlMap: URL_MAP, offline: true });
      const options = {
        strict: false,
        validateFormats: false,
        validateSchema: false,
        allErrors: true,
        messages: false,
      };
      const accepts = new Ajv2020({ ...options, inlineRefs: false, code: { optimize: false } }).compile(schema);
      for (const { document, valid, example, change } of verdicts) {
        checked++;
        if (accepts(document) !== valid) wrong.push({ block, example, change });
      }
    }
    expect(checked).toBeGreaterThan(100);
    expect(wrong).toEqual([]);
  });
});
