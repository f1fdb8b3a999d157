#!/usr/bin/env node
// The command's entry. The overview is written when the package is built, so that `--help` loads no other module.
const { readFileSync, writeFileSync, writeSync } = require("node:fs") as typeof import("node:fs");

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
 * eighth off a build. Later V8 versions have other tiers, and would complain of the flag.
 */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  // Once a flag has changed, Node compiles its own modules anew in place of using their bytecode.
  for (const name of ["child_process", "crypto", "module", "os", "vm"]) require(`node:${name}`);
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--interrupt-budget=2000000");
}

/**
 * Runs main.ts as scripts/bundle-command.mjs bundled it, with the bytecode that was kept when the package was built.
 * Another Node or system finds none, and compiles as usual.
 */
function runBundle(): void {
  const { Script } = require("node:vm") as typeof import("node:vm");
  const filename = require.resolve("../command/main.cjs");
  const bytecodePath = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
  let cachedData: Buffer | undefined;
  try {
    cachedData = readFileSync(bytecodePath);
  } catch {}
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  if (process.env.BBLOCKS_KEEP_BYTECODE)
    process.on("exit", () => writeFileSync(bytecodePath, script.createCachedData()));
  script.runInThisContext()(require, (require("node:url") as typeof import("node:url")).pathToFileURL(filename).href);
}

const asksForOverview = ["--help", "-h"].includes(process.argv.slice(2).join(" "));
if (!(asksForOverview && printOverview())) {
  optimiseLater();
  runBundle();
}
