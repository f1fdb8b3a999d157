import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, rmSync, watch } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build } from "../../src/index.js";
import { CLI, startCli } from "../support/cli.js";
import { makeRegister, snapshot, writeTree } from "../support/folders.js";

const sourcesOf = (word) =>
  Object.fromEntries(
    Array.from({ length: 60 }, (_, n) => [`b${n + 10}/schema.yaml`, { description: word.repeat(n < 3 ? 1 : 20_000) }]),
  );

/** Lets `interrupt` break a build from old sources to new, and shows that the next build mends it. */
async function expectWholeFiles(interrupt) {
  const [root, finished] = [makeRegister(sourcesOf("old")), makeRegister(sourcesOf("new"))];
  await Promise.all([build({ root }), build({ root: finished })]);
  writeTree(sourcesOf("new"), join(root, "_sources"));
  const [before, after] = [snapshot(root), snapshot(finished)];
  await interrupt(root);
  const between = snapshot(root);
  expect(Object.keys(after).filter((name) => between[name] !== before[name] && between[name] !== after[name])).toEqual(
    [],
  );
  await build({ root });
  expect(snapshot(root)).toEqual(after);
}

const shell = (script, root) =>
  spawnSync("bash", ["-c", script, "bash", process.execPath, CLI], { cwd: root, encoding: "utf8" });

describe.skipIf(process.platform === "win32")(
  "every file is whole, old or new, and the next run mends the rest",
  () => {
    it("after a kill", () =>
      expectWholeFiles(async (root) => {
        const run = startCli(["build"], { cwd: root });
        const watcher = watch(join(root, "_sources/b15"), () => run.stop("SIGKILL"));
        await run.ended;
        watcher.close();
      }));

    it("after a kill of `postprocess`, also what no source gives any more", async () => {
      const root = makeRegister(sourcesOf("old"));
      const args = ["postprocess", "--offline", "--base-url", "https://example.org/"];
      mkdirSync(join(root, "build/annotated"), { recursive: true });
      const run = startCli(args, { cwd: root });
      const watcher = watch(join(root, "build/annotated"), (_, name) => name === "b15" && run.stop("SIGKILL"));
      await run.ended;
      watcher.close();
      for (const name of readdirSync(join(root, "_sources")).slice(1))
        rmSync(join(root, "_sources", name), { recursive: true });
      await startCli(args, { cwd: root }).ended;
      const left = Object.keys(snapshot(join(root, "build/annotated"))).filter((name) => !name.endsWith("-tmp"));
      expect(new Set(left.map((name) => name.split("/")[0]))).toEqual(new Set(["b10"]));
    });

    it("after the room ran out", () =>
      expectWholeFiles((root) => {
        const { status, stderr } = shell('ulimit -f 8; "$@" build', root);
        expect(stderr).toMatch(/^_sources\/b13\/b13Schema\.json error write-failed: .*\n$/);
        expect(status).toBe(2);
      }));

    it("after a read-only folder", () =>
      expectWholeFiles((root) => {
        chmodSync(join(root, "_sources/b20"), 0o555);
        // Root writes anywhere, until it gives that right up.
        const asUser = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override" : "";
        const { status, stderr } = shell(`${asUser} "$@" build`, root);
        chmodSync(join(root, "_sources/b20"), 0o755);
        expect(stderr).toBe("_sources/b20/b20Schema.json error write-failed: cannot be written: permission denied\n");
        expect(status).toBe(2);
      }));

    it("and a closed pipe is quiet", () => {
      const root = makeRegister({ "a/schema.yaml": { enum: Array.from({ length: 100_000 }, (_, n) => n) } });
      expect(shell('set -o pipefail; "$@" resolve a | head -1', root)).toMatchObject({
        status: 0,
        stdout: "{\n",
        stderr: "",
      });
    });
  },
);
