// Builds dist/. `npm ci` and `npm pack` run it through `prepare`.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

rmSync("dist", { recursive: true, force: true });
// Types are checked by `npm run typecheck`; an install need not wait for that.
execFileSync(process.execPath, [tsc, "--noCheck"], { stdio: ["ignore", 2, 2] });
node("scripts/compile-meta-schemas.mjs");
node("scripts/bundle-browser.mjs");
node("scripts/bundle-command.mjs");
chmodSync("dist/cli/bblocks.cjs", 0o755);
