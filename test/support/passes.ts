import { expect } from "vitest";
import { runCli } from "./cli.js";

const CHECKS = [["build", "--check"], ["audit", "--strict"], ["examples", "--strict"], ["build"]];

/** Each check passes with nothing to say, and `build` finds nothing to write. */
export async function expectAllChecksToPass(root, flags = []) {
  for (const args of CHECKS) {
    const { code, stdout, stderr } = await runCli([...args, ...flags], { cwd: root });
    expect({ args, code, stderr }, stdout).toEqual({ args, code: 0, stderr: "" });
    if (args.join() === "build") expect(stdout).toContain(" 0 files written");
  }
}
