// Builds dist/. `npm ci` and `npm pack` run it through `prepare`, and the tests run it before they start.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

rmSync("dist", { recursive: true, force: true });
// Types are checked by `npm run typecheck`; an install need not wait for that.
execFileSync(process.execPath, [tsc, "--noCheck"], { stdio: ["ignore", 2, 2] });
node("scripts/bundle-browser.mjs");
node("scripts/bundle-command.mjs");
writeFileSync("dist/cli/help.txt", node("dist/cli/main.js", "--help"));
chmodSync("dist/cli/bblocks.cjs", 0o755);

// Each run adds the functions that it has compiled to the bytecode that later runs start with.
const scratch = mkdtempSync(join(tmpdir(), "bblocks-warm-"));
try {
  for (const name of ["bblocks-config.yaml", "_sources"]) cpSync(name, join(scratch, name), { recursive: true });
  const env = { ...process.env, BBLOCKS_KEEP_BYTECODE: "1" };
  for (const command of ["build", "examples", "audit"]) {
    spawnSync(process.execPath, ["dist/cli/bblocks.cjs", "-C", scratch, "--offline", command], {
      env,
      stdio: "ignore",
    });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
