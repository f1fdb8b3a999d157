import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { writeTypes } from "../../src/index.js";
import { importValidator, OFFLINE, typeVerdicts } from "../support/exports.js";
import { readText, temporaryFolder } from "../support/folders.js";
import { describeShared, sharedRegister, verdictsOf } from "../support/shared.js";

/** With these changed, an example has the shape of another branch of its block, which only `contains` rules out. */
const BY_CLASS_ALONE = { "cdif-2026-08": ["cdi:has_PrimaryKey", "cdi:platformType"] };

describeShared("types and validators of the real registers", () => {
  describe.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])("%s", (name) => {
    let root = "";
    let cases = [];
    beforeAll(async () => {
      root = temporaryFolder();
      await writeTypes({ ...OFFLINE, root: sharedRegister(name), validators: true, output: join(root, "build/types") });
      cases = [...verdictsOf(name)].flatMap(([block, all]) => all.map((it) => ({ block, ...it })));
    });
    const label = ({ block, example, change }) => `${block}/${example} ${JSON.stringify(change)}`;

    it("validators give the recorded verdicts", async () => {
      const wrong = [];
      for (const block of new Set(cases.map((it) => it.block))) {
        const { validate } = await importValidator(root, block);
        wrong.push(...cases.filter((it) => it.block === block && validate(it.document) !== it.valid).map(label));
      }
      expect(cases.length).toBeGreaterThan(100);
      expect(wrong).toEqual([]);
    });

    it("every valid example is a literal of its type, and not without a required property or with a wrong primitive", () => {
      const examples = cases.filter(({ valid, change }) => valid && !change);
      const broken = cases.filter(
        ({ block, example, valid, change }) =>
          !valid &&
          (change?.remove ?? change?.set)?.length === 1 &&
          (change.remove || typeof change.to === "number") &&
          examples.some((it) => it.block === block && it.example === example),
      );
      const verdicts = typeVerdicts(root, [...examples, ...broken]);
      expect(examples.filter((_, at) => !verdicts[at]).map(label)).toEqual([]);
      expect(broken.length).toBeGreaterThan(0);
      const missed = broken.filter((_, at) => verdicts[examples.length + at]);
      expect(missed.map(({ change }) => String(change.set ?? change.remove))).toEqual(BY_CLASS_ALONE[name] ?? []);
    });

    it("no declaration has any", () => {
      const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
      const code = (file) => readText(root, file).replace(/\/\*\*.*?\*\/|"(\\.|[^"\\])*"/gs, "");
      expect(files.filter((file) => /\bany\b/.test(code(file)))).toEqual([]);
    });
  });
});
