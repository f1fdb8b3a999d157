// Diffs: the real commits of CDIF's history, and its register of March against that of August.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CLI, measure, median } from "./measure.mjs";

const MAX_MEGABYTES = 500;

function diff(...args) {
  const result = measure([CLI, "--offline", "diff", ...args]);
  if (!/^\d+ blocks: /m.test(result.stdout)) throw new Error(`diff ${args.join(" ")} compared nothing`);
  return result;
}

function commitCase(history, scratch, P) {
  const clone = join(scratch, "history");
  const run = () => {
    if (!existsSync(clone)) execFileSync("git", ["clone", "--quiet", join(history, "cdif.bundle"), clone]);
    const pairs = JSON.parse(readFileSync(join(history, "pairs.json"), "utf8"));
    const results = pairs.map((pair) => diff("-C", clone, pair.old, pair.new));
    const middle = (key) => [key, median(results.map((result) => result[key]))];
    return Object.fromEntries(["seconds", "cpu", "megabytes"].map(middle));
  };
  // One run is a median of many processes already.
  return { name: "`diff`, the median real commit", run, base: P, target: 4, runs: 1 };
}

function monthsCase(march, august, P) {
  const run = () => {
    const result = diff(march, august);
    if (result.megabytes > MAX_MEGABYTES) console.error(`diff took more than ${MAX_MEGABYTES} MB (missed)`);
    return result;
  };
  return { name: "`diff`, March against August", run, base: P, target: 40 };
}

/** The cases for which there is data beside the register: the other CDIF registers, and `history` one folder up. */
export function diffCases(source, scratch, P) {
  const [march, august] = ["cdif-2026-03", "cdif-2026-08"].map((name) => join(dirname(source), name));
  const history = join(source, "../../history");
  return [
    ...(existsSync(join(history, "cdif.bundle")) ? [commitCase(history, scratch, P)] : []),
    ...(existsSync(march) && existsSync(august) ? [monthsCase(march, august, P)] : []),
  ];
}
