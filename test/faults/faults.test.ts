import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI } from "../support/cli.js";
import { makeWritable, temporaryFolder } from "../support/folders.js";
import { describeShared, SHARED } from "../support/shared.js";

describeShared("faults that users of other tools reported", () => {
  it.each(readdirSync(join(SHARED, "faults")))("%s", (kind) => {
    const cwd = temporaryFolder();
    cpSync(join(SHARED, "faults", kind), cwd, { recursive: true });
    makeWritable(cwd);
    const env = { ...process.env, GITHUB_ACTIONS: "", BB: `${process.execPath} ${CLI}` };
    const { status, stdout, stderr } = spawnSync("sh", ["check.sh"], { cwd, env, encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
  });
});
