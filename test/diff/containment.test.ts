import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { diffSchemas, resolveSchema } from "../../src/index.js";
import { writeTree } from "../support/folders.js";
import { oracle } from "../support/oracle.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";

function questions() {
  const files = readdirSync(join(SHARED, "containment"), { recursive: true }).filter((it) => it.endsWith(".json"));
  return files.sort().flatMap((file) =>
    readShared("containment", file).flatMap(({ id, schema1, schema2, tests }) =>
      Object.entries(tests).map(([direction, isWithin]) => {
        const [before, after] = direction.startsWith("s1") ? [schema1, schema2] : [schema2, schema1];
        return { name: `${file} ${id} ${direction}`, before, after, isWithin };
      }),
    ),
  );
}

/** The oracle takes an `$id` or `$anchor` inside data for a real one, so Ajv has the last word on such schemas. */
async function isWitness(before, after, value) {
  if ((await oracle(before))(value) && !(await oracle(after))(value)) return true;
  const accepts = async (schema) => {
    const resolved = await resolveSchema(join(writeTree({ "s.json": schema }), "s.json"), { offline: true });
    return new Ajv2020({ strict: false, validateFormats: false }).validate(resolved, value);
  };
  return /"\$(id|anchor)"/.test(JSON.stringify([before, after])) && (await accepts(before)) && !(await accepts(after));
}

describeShared("the containment suite", () => {
  // It was generated, so a second validator outranks its answers.
  it("is decided, with no false witness and no false proof", async () => {
    const tally = { decided: 0, unknown: 0, unreadable: 0 };
    const wrong = [];
    for (const { name, before, after, isWithin } of questions()) {
      const { verdict, witness } = await diffSchemas(before, after, { offline: true }).catch(({ diagnostics }) => {
        expect(diagnostics[0].code, name).toBe("ref-unresolved");
        return { verdict: "unreadable" };
      });
      tally[verdict in tally ? verdict : "decided"]++;
      if (witness !== undefined) {
        if (!(await isWitness(before, after, witness))) wrong.push(`${name}: a false witness`);
      } else if (!isWithin && !(verdict in tally)) {
        if (before.const === undefined || !(await oracle(after))(before.const)) wrong.push(`${name}: a false proof`);
      }
    }
    expect(wrong).toEqual([]);
    expect(tally).toEqual({ decided: 3405, unknown: 10, unreadable: 8 });
  });
});
