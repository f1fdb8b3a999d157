import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import yaml from "js-yaml";
import { expect, it } from "vitest";
import { applyEdits } from "../../src/edit/edit.js";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { stringsOf, toPlainJson } from "../../src/json/value.js";
import { mendRecord } from "../../src/records/mend/mend.js";
import { mendTargetOf, mendText } from "../../src/records/mend-text.js";
import { examplesOf, readExample } from "../../src/register/examples/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { reachable } from "../../src/schema/walk.js";
import { loadPackage } from "../../src/source/load-package.js";
import { parseDocument } from "../../src/source/parse.js";
import { describeShared, SHARED, sharedRegister, WEB_REGISTERS, webMap } from "../support/shared.js";
import { withSlips } from "./slips.js";

const SEEDS = Number(process.env.BBLOCKS_SEEDS ?? 1);
const MAX_CHARACTERS = 100_000;

async function* validExamples(root) {
  const register = openRegister({ root, offline: true, urlMap: webMap() });
  const checker = new SchemaChecker(loadPackage);
  for (const block of register.blocks) {
    const { schema, diagnostics } = await register.link(block);
    if (!schema || diagnostics.some(({ severity }) => severity === "error")) continue;
    const target = await mendTargetOf(register, [block], [schema.root]);
    const constants = new Set(
      [...reachable([schema.root])].flatMap((it) => stringsOf([it.data("const"), it.data("enum")].flat())),
    );
    const accepts = (value) => checker.accepts(schema.root, value);
    for (const example of examplesOf(register, block).examples) {
      const { document } = example.requireFail || example.schemaRef ? {} : await readExample(register, example);
      if (document && document.text.length < MAX_CHARACTERS && accepts(document.value))
        yield {
          name: `${block.path}/${example.file}`,
          record: JSON.parse(JSON.stringify(toPlainJson(document.value))),
          target,
          checker,
          constants,
          accepts,
        };
    }
  }
}

describeShared("seeded slips in real examples", () => {
  it.each([
    ["CDIF in March", () => [sharedRegister("cdif-2026-03")]],
    ["CDIF in August", () => [sharedRegister("cdif-2026-08")]],
    ["the OGC registers", () => WEB_REGISTERS.map((it) => join(SHARED, "web", it))],
  ])(
    "are mended in 95 of 100 records of %s, as JSON and as YAML",
    async (title, roots) => {
      const counts = { records: 0, slips: 0, valid: 0, restored: 0 };
      for (const root of roots()) {
        for await (const { name, record, target, checker, constants, accepts } of validExamples(root)) {
          for (let turn = 0; turn < SEEDS; turn++) {
            const { broken, slips } = withSlips(record, accepts, constants, counts.records + 1);
            if (slips.length === 0 || accepts(broken)) continue;
            const syntax = counts.records++ % 2 ? "yaml" : "json";
            const read = (text) => parseDocument({ url: name, file: name, text }, { syntax });
            const text = syntax === "json" ? JSON.stringify(broken, null, 2) : yaml.dump(broken, { noRefs: true });
            const { edits, refusals } = mendText({ document: read(text), syntax, root: "" }, target, checker);
            const { value } = read(applyEdits(text, edits));
            expect(refusals, name).toEqual([]);
            expect(mendRecord(target.schemas, value, checker, target).repairs, name).toEqual([]);
            counts.slips += slips.length;
            counts.valid += accepts(value);
            counts.restored += isDeepStrictEqual(toPlainJson(value), record);
          }
        }
      }
      if (process.env.BBLOCKS_SEEDS) console.log(title, counts);
      expect(counts.records).toBeGreaterThan(50);
      expect(counts.valid / counts.records).toBeGreaterThanOrEqual(0.95);
    },
    120_000,
  );
});
