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
 * Most runs end before optimised code repays its compilation, so only much hotter functions get it. That takes about a
 * quarter off a build. Later V8 versions have other tiers, and would complain of the flag.
 */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--interrupt-budget=2000000");
}

const asksForOverview = ["--help", "-h"].includes(process.argv.slice(2).join(" "));
if (!(asksForOverview && printOverview())) {
  optimiseLater();
  void import("./main.js");
}
