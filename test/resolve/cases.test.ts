import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resolveFile } from "../../src/index.js";
import { readText } from "../support/folders.js";
import { oracle, SHAPES } from "../support/oracle.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";

describeShared("faults that users of other resolvers reported", () => {
  const kinds = readdirSync(join(SHARED, "cases"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  it.each(kinds.flatMap(({ name }) => SHAPES.map((shape) => [name, shape])))("%s, %s", async (kind, shape) => {
    const { valid = [], invalid = [], error } = readShared("cases", kind, "case.json");
    const resolving = resolveFile(join(SHARED, "cases", kind, "schema.yaml"), { shape, offline: true });
    if (error) {
      const { message } = await resolving.then(
        () => ({ message: "no error" }),
        (thrown) => thrown,
      );
      for (const words of [error].flat()) expect(message).toContain(words);
      return;
    }
    const { text } = await resolving;
    if (kind.startsWith("big-integer")) {
      // JSON.parse would round the documents too, so the digits themselves are looked for.
      const digits = readText(SHARED, "cases", kind, "schema.yaml").match(/\d{16,}/g);
      for (const number of digits) expect(text).toContain(number);
      return;
    }
    const accepts = await oracle(JSON.parse(text));
    expect({ valid: valid.filter(accepts), invalid: invalid.filter((it) => !accepts(it)) }).toEqual({ valid, invalid });
  });
});
