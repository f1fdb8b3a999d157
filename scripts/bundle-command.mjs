// Bundles the command into dist/command, since finding and compiling some hundred modules takes a tenth of a run.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { noticesOf } from "./licence-notices.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
/** What nearly every run loads, and what `require` cannot. The other packages load from node_modules when needed. */
const BUNDLED = ["commander", "js-yaml", "fastest-levenshtein", "n3", "@apidevtools/json-schema-ref-parser"];

// The compiled code of an earlier bundle goes with it.
rmSync("dist/command", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/command/main.cjs",
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // cli/bblocks.cts runs it as a script, which has no `import`, and hands it these.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "moduleUrl" },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});
const code = readFileSync("dist/command/main.cjs", "utf8").replace(/^#!.*/, "");
writeFileSync("dist/command/main.cjs", `(function (require, moduleUrl) {${code}\n})`);
writeFileSync("dist/command/LICENSES.txt", noticesOf(metafile));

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
