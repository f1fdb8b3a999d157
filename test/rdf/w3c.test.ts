import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI } from "../support/cli.js";
import { describeShared, SHARED } from "../support/shared.js";

describeShared("the W3C SHACL test suite", () => {
  it("agrees in every test", () => {
    const args = [join(SHARED, "tools/w3c-shacl.mjs"), CLI, join(SHARED, "shacl-test-suite")];
    expect(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).toBe("120 of 120 agree\n");
  });
});
