import { expect, it } from "vitest";
import { formOf } from "../../src/emit/forms/generate.js";
import { toFormData, toRecord } from "../../src/form-data.js";
import { openRegister } from "../../src/register/open-register.js";
import { describeShared, sharedRegister, URL_MAP, verdictsOf } from "../support/shared.js";
import { formValidator } from "./support/forms.js";

describeShared("form schemas give the recorded verdicts of their sources", () => {
  it.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])("%s", async (name) => {
    const register = openRegister({ root: sharedRegister(name), urlMap: URL_MAP, offline: true });
    const wrong = [];
    let checked = 0;
    for (const [block, verdicts] of verdictsOf(name)) {
      const { schema } = formOf(register, await register.linkOne(register.find(block)));
      const accepts = formValidator(schema);
      for (const { document, valid, example, change } of verdicts) {
        checked++;
        if (accepts(document) !== valid) wrong.push({ block, example, change });
        if (!valid || change) continue;
        expect(toFormData(document, schema), `${block}/${example}`).toBe(document);
        expect(toRecord(document, schema), `${block}/${example}`).toEqual(document);
      }
    }
    expect(checked).toBeGreaterThan(100);
    expect(wrong).toEqual([]);
  });
});

describeShared("relaxed form schemas", () => {
  it("accept the valid examples of the profiles, and have no `not` or `contains`", async () => {
    const register = openRegister({ root: sharedRegister("cdif-2026-03") });
    const profiles = [...verdictsOf("cdif-2026-03")].filter(([block]) => register.find(block).isProfile);
    expect(profiles).toHaveLength(5);
    for (const [block, verdicts] of profiles) {
      const { schema } = formOf(register, await register.linkOne(register.find(block)), { relax: true });
      const accepts = formValidator(schema);
      expect(verdicts.filter(({ valid, document }) => valid && !accepts(document))).toEqual([]);
      expect(JSON.stringify(schema)).not.toMatch(/"(not|contains)":/);
    }
  });
});
