import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI } from "../support/cli.js";
import { PROJECT, temporaryFolder } from "../support/folders.js";

// It also says whether V8 was given bytecode, and took it.
const RUNNER = `
const vm = require("node:vm");
vm.Script = class extends vm.Script {
  runInThisContext() {
    console.log(this.cachedDataRejected === false ? "stored" : "compiled");
    return super.runInThisContext();
  }
};
require(process.argv[1])(process.argv[2]);`;

function withBytecode() {
  const folder = temporaryFolder();
  const source = join(folder, "main.cjs");
  const run = (env = {}) => {
    const line = ["-e", RUNNER, join(PROJECT, "dist/cli/bytecode.cjs"), source];
    const { status, stdout, stderr } = spawnSync(process.execPath, line, { env: { ...process.env, ...env } });
    return `${status} ${stdout}${stderr}`;
  };
  writeFileSync(source, 'console.log("old");');
  run({ BBLOCKS_KEEP_BYTECODE: "1" });
  const name = readdirSync(folder).find((it) => it.endsWith(".bytecode"));
  return { source, bytecode: join(folder, name), run };
}

describe("the bytecode that is kept for a Node without a compile cache", () => {
  it("is used for the source that it was made from", () => {
    expect(withBytecode().run()).toBe("0 stored\nold\n");
  });

  it("does not outlive an edit of the same length", () => {
    const { source, run } = withBytecode();
    writeFileSync(source, 'console.log("new");');
    expect(run()).toBe("0 compiled\nnew\n");
  });

  it.each([
    ["overwritten in the middle", (bytes) => bytes.fill(0xff, bytes.length >> 1, (bytes.length >> 1) + 40)],
    ["cut short", (bytes) => bytes.subarray(0, -10)],
    ["empty", () => ""],
  ])("is passed over when it is %s", (_how, damage) => {
    const { bytecode, run } = withBytecode();
    writeFileSync(bytecode, damage(readFileSync(bytecode)));
    expect(run()).toBe("0 compiled\nold\n");
  });
});

it("sets no V8 flag on Node 21, which has another version of V8 11", () => {
  const asNode21 = `
    Object.defineProperty(process, "versions", { value: { ...process.versions, v8: "11.8.172.17-node.20" } });
    require("node:v8").setFlagsFromString = (flag) => console.error(flag);
    require(process.argv[1]);`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", asNode21, "--", CLI, "--version"], {
    encoding: "utf8",
  });
  expect(stderr).not.toContain("--interrupt-budget");
  expect(stdout).toMatch(/^\d+\.\d+\.\d+\n/);
});
