#!/usr/bin/env node
// The command's entry. The overview is written when the package is built, so that `--help` loads no other module.
const { readFileSync, writeSync } = require("node:fs") as typeof import("node:fs");

function printOverview(): boolean {
  try {
    writeSync(1, readFileSync(`${__dirname}/help.txt`));
    return true;
  } catch {
    return false;
  }
}

/**
 * Most runs end before optimised code repays its compilation, so only much hotter functions get it. That takes about an
 * eighth off a build. The flag is that of Node 20's V8; any other version would complain of it.
 */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  // Once a flag has changed, Node compiles its own modules anew in place of using their bytecode.
  for (const name of ["child_process", "crypto", "module", "os", "vm"]) require(`node:${name}`);
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--interrupt-budget=2000000");
}

/** Runs main.ts as scripts/bundle-command.mjs bundled it. Node 22.8 and later have a compile cache of their own. */
function runBundle(): void {
  const bundle = require.resolve("../command/main.cjs");
  const { enableCompileCache } = require("node:module") as { enableCompileCache?: () => unknown };
  if (enableCompileCache) {
    enableCompileCache();
    require(bundle);
  } else (require("./bytecode.cjs") as typeof import("./bytecode.cjs"))(bundle);
}

const asksForOverview = ["--help", "-h"].includes(process.argv.slice(2).join(" "));
if (!(asksForOverview && printOverview())) {
  optimiseLater();
  runBundle();
}
