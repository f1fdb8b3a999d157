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

const asksForOverview = ["--help", "-h"].includes(process.argv.slice(2).join(" "));
if (!(asksForOverview && printOverview())) void import("./main.js");
