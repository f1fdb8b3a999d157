// Bundles the command into dist/command, since finding and compiling some hundred modules takes a tenth of a run.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import Module from "node:module";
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
  entryPoints: {
    main: "src/cli/main.ts",
    "second-thread": "src/emit/second-thread/worker.ts",
    "site-checks": "src/api/site/checks-worker.ts",
  },
  outdir: "dist/command",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // cli/bytecode.cts runs it as a script, which has no `import`.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});
writeFileSync("dist/command/main.cjs", readFileSync("dist/command/main.cjs", "utf8").replace(/^#!.*/, ""));
writeFileSync("dist/command/LICENSES.txt", noticesOf(metafile));
writeFileSync("dist/cli/help.txt", execFileSync(process.execPath, ["dist/command/main.cjs", "--help"]));

/** Each run adds the functions that it has compiled to the bytecode that later runs start with. */
function keepBytecode() {
  const scratch = mkdtempSync(join(tmpdir(), "bblocks-warm-"));
  try {
    for (const name of ["bblocks-config.yaml", "_sources"]) cpSync(name, join(scratch, name), { recursive: true });
    const options = { env: { ...process.env, BBLOCKS_KEEP_BYTECODE: "1" }, stdio: "ignore" };
    for (const command of ["build", "examples", "audit"])
      spawnSync(process.execPath, ["dist/cli/bblocks.cjs", "-C", scratch, "--offline", command], options);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (!Module.enableCompileCache) keepBytecode();
