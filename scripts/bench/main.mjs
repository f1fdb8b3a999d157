// npm run bench -- REGISTER [--runs N] [--only TEXT] [--map URL=DIR]...; docs/benchmarks.md gives the method.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { openRegister } from "../../dist/register/open-register.js";
import { awkwardCases } from "./awkward.mjs";
import { copyRegister } from "./copy-register.mjs";
import { diffCases } from "./diff.mjs";
import { keystrokeReport } from "./form.mjs";
import { harvestCases } from "./harvest.mjs";
import { CLI, here, measure, measureWatch, median } from "./measure.mjs";
import { renameCases } from "./rename.mjs";

process.chdir(process.env.INIT_CWD ?? ".");
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    only: { type: "string" },
    map: { type: "string", multiple: true },
  },
});
const source = resolve(positionals[0] ?? ".");
// CDIF's register of August is recursive, and has targets of its own.
const isRecursive = basename(source) === "cdif-2026-08";
const runs = Number(values.runs);
const scratch = mkdtempSync(join(tmpdir(), "bblocks-bench-"));
const root = join(scratch, "register");
const BASE_URL = "https://example.org/register/";
const common = ["-C", root, "--offline", ...(values.map ?? []).flatMap((mapping) => ["--map", mapping])];

function onFreshCopy(args, times) {
  copyRegister(source, root, times);
  return measure(args, { cacheDir: join(root, "cache") });
}
const command = (line, times) => () => onFreshCopy([CLI, ...common, ...line.split(" ")], times);
const onSameCopy = (line) => measure([CLI, ...common, ...line.split(" ")], { cacheDir: join(root, "cache") });

const afterBuild = (line) => () => {
  command("build")();
  return onSameCopy(line);
};
const inTurn = (first, second) => () => {
  const [one, two] = [command(first)(), onSameCopy(second)];
  const megabytes = Math.max(one.megabytes, two.megabytes);
  return { seconds: one.seconds + two.seconds, cpu: one.cpu + two.cpu, megabytes };
};

/** The blocks that refer to no other, by how many blocks reach them. The first is the dearest to save. */
async function leavesByUse() {
  const register = openRegister({ root, offline: true });
  const reached = await Promise.all(register.blocks.map((block) => register.reaches(block)));
  const takesComment = ({ schemaPath }) =>
    schemaPath?.endsWith(".yaml") && !/^(\$comment|\{)/m.test(readFileSync(schemaPath, "utf8"));
  const leaves = register.blocks.filter((block, index) => reached[index].length === 0 && takesComment(block));
  const users = (leaf) => reached.filter((blocks) => blocks.includes(leaf)).length;
  return leaves.toSorted((a, b) => users(b) - users(a));
}

const P = { name: "P: parse with `yaml`", run: () => onFreshCopy([here("yardstick.mjs"), join(root, "_sources")]) };
const EMPTY = { name: "an empty Node process", run: () => measure(["-e", ""], { usage: false }) };
const BUILD = { name: "`build`", run: command("build"), base: P, target: isRecursive ? 2.2 : 1.6 };
const BOTH = { name: "`build`, then `examples`", unit: "× both", run: inTurn("build", "examples") };
const WATCHES = [
  { name: "`build --watch`, saving the median leaf", rank: 0.5, base: P, target: 0.5 },
  { name: "`build --watch`, saving the most used leaf", rank: 0, base: P, target: 0.7 },
];
const ALL = [
  P,
  { name: "ref-parser `bundle`", run: () => onFreshCopy([here("peer.mjs"), join(root, "_sources")]), base: P },
  { name: "`resolve --all`", run: command("resolve --all"), base: P, target: 1 },
  BUILD,
  { name: "`examples --no-shacl`", run: command("examples --no-shacl"), base: P, target: 1.6 },
  { name: "`examples`", run: command("examples"), base: P, target: 3.5 },
  { name: "`audit`, after a build", run: afterBuild("audit"), base: P, target: isRecursive ? 4 : 2.8 },
  { name: "`shapes --check`", run: command("shapes --check"), base: P, target: 40 },
  BOTH,
  { name: "`postprocess`", run: command(`postprocess --base-url ${BASE_URL}`), base: BOTH, target: 1.5 },
  ...WATCHES,
  { name: "`build`, ten times the blocks", run: command("build", 10), base: BUILD, target: 12 },
  { name: "`site`", run: command("site"), base: P, target: 7 },
  { name: "`site`, ten times the blocks", run: command("site", 10), runs: 1, maxMegabytes: 600 },
  ...renameCases(source, { command, afterBuild }, P),
  ...diffCases(source, scratch, P),
  ...awkwardCases(scratch, P),
  ...(await harvestCases(source, scratch)),
  EMPTY,
  { name: "`--help`", run: () => measure([CLI, "--help"], { usage: false }), base: EMPTY, target: 1.5 },
];
const isWanted = (name) => new RegExp(values.only ?? "").test(name);
const wanted = ALL.filter(({ name }) => isWanted(name));
const cases = ALL.filter((it) => wanted.some((other) => other === it || other.base === it) || it === P);

const results = new Map(cases.map((it) => [it, []]));
let keystrokes;
try {
  // Round by round, so that a slow moment of the machine meets every case alike.
  for (let round = 0; round < runs; round++) {
    for (const it of cases) if (it.run && round < (it.runs ?? runs)) results.get(it).push(it.run());
  }
  for (const watch of WATCHES.filter((it) => results.has(it))) {
    copyRegister(source, root);
    const leaves = await leavesByUse();
    const leaf = leaves[Math.floor(leaves.length * watch.rank)];
    if (leaf) results.set(watch, await measureWatch(common, leaf.schemaPath, runs));
    else results.delete(watch);
  }
  if (isWanted("keystroke")) {
    copyRegister(source, root);
    const urlMap = Object.fromEntries((values.map ?? []).map((mapping) => mapping.split(/=(.*)/s)));
    keystrokes = await keystrokeReport({ root, urlMap, offline: true });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

const figure = (it, key) => median(results.get(it).map((result) => result[key]));
const shown = (value, digits) => (Number.isNaN(value) ? "" : value.toFixed(digits));
const unitOf = new Map([
  [P, "P"],
  [EMPTY, "× empty"],
  [BUILD, "× build"],
]);
console.log(`Median of ${runs} runs; Node ${process.versions.node}, ${availableParallelism()} × ${cpus()[0]?.model}\n`);
console.log("| Process | Seconds | CPU seconds | Peak MB | Ratio | At most |\n|---|---|---|---|---|---|");
for (const it of results.keys()) {
  const ratio = it.base && figure(it, "seconds") / figure(it.base, "seconds");
  const ratioText = it.base ? `${ratio.toFixed(2)} ${it.base.unit ?? unitOf.get(it.base)}` : "";
  const [value, limit, unit] = it.maxMegabytes
    ? [figure(it, "megabytes"), it.maxMegabytes, " MB"]
    : [ratio, it.target, ""];
  const verdict = limit ? `${limit}${unit}${value > limit ? " (missed)" : ""}` : "";
  const figures = [shown(figure(it, "seconds"), 3), shown(figure(it, "cpu"), 2), shown(figure(it, "megabytes"), 0)];
  console.log(`| ${[it.name, ...figures, ratioText, verdict].join(" | ")} |`);
}
for (const [{ name }, [first]] of results) {
  if (/watch|bundle/.test(name) && first.stdout) console.log(`\n${name}: ${first.stdout.trim()}`);
}
if (keystrokes) console.log(`\n${keystrokes}`);
