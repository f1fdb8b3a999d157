import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister } from "../support/folders.js";
import { expectAllChecksToPass } from "../support/passes.js";

describe("the starter register", () => {
  it("passes every check with no warning, and its examples and shapes cover every property", async () => {
    const root = copyOwnRegister();
    expect((await build({ root })).diagnostics).toEqual([]);
    await expectAllChecksToPass(root);
    const { blocks, diagnostics } = await audit({ root });
    expect({ blocks: blocks.length, diagnostics }).toEqual({ blocks: 17, diagnostics: [] });
  });

  it("has examples that pass, and negative tests that fail for the reason that they name", async () => {
    const root = copyOwnRegister();
    const { results } = JSON.parse((await runCli(["examples", "--json", "--formats"], { cwd: root })).stdout);
    const files = readdirSync(join(root, "_sources"), { recursive: true, encoding: "utf8" })
      .map((file) => file.replaceAll("\\", "/"))
      .filter((file) => /\/example\w+\.json$|-fail\.json$/.test(file));
    const named = (some) => some.map(({ block, file }) => `${block}/${file}`).sort();
    expect(named(results.filter(({ passed }) => passed))).toEqual(files.sort());

    for (const result of results.filter(({ requireFail }) => !requireFail)) {
      expect(result).toMatchObject({
        schemaValid: true,
        shacl: { violations: 0, warnings: 0, infos: 0 },
        diagnostics: [],
      });
    }
    expect(named(results.filter(({ requireFail, schemaValid }) => requireFail && schemaValid))).toEqual([
      "profiles/completeProfile/tests/derived-from-itself-fail.json",
      "types/timePeriod/tests/ends-before-start-fail.json",
    ]);
    // Only the SPARQL target leads to this file's size.
    expect(results.find(({ file }) => file.includes("negative-size")).shacl.violations).toBe(1);
  });
});
