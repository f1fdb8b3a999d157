// How many old examples `--fix` brings up to each new schema, over the real commits in ../shared/history.
// Usage: node scripts/bench/fix-history.mjs [-v]
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { validateRecords } from "../../dist/index.js";
import { here } from "./measure.mjs";

const history = here("../../../shared/history");
const scratch = mkdtempSync(join(tmpdir(), "bblocks-history-"));
const clone = join(scratch, "clone");

function checkOut(tag) {
  const root = join(scratch, tag);
  mkdirSync(root);
  const input = execFileSync("git", ["-C", clone, "archive", tag], { maxBuffer: 2 ** 28 });
  execFileSync("tar", ["x", "-C", root], { input });
  return root;
}

/** None where the block's schema cannot be resolved. */
async function check(root, profile, files, fix = false) {
  if (files.length === 0) return [];
  const { records } = await validateRecords({ root, profile, files, fix, offline: true }).catch((thrown) => {
    if (!thrown.diagnostics) throw thrown;
    return { records: [] };
  });
  return records.map((record, at) => ({ ...record, path: files[at] }));
}

const total = { broken: 0, mended: 0, partly: 0 };
try {
  execFileSync("git", ["clone", "--quiet", "--no-checkout", join(history, "cdif.bundle"), clone]);
  for (const pair of JSON.parse(readFileSync(join(history, "pairs.json"), "utf8"))) {
    const [before, after] = [pair.old, pair.new].map(checkOut);
    const step = { broken: 0, mended: 0, partly: 0 };
    for (const block of pair.changed) {
      const folder = join(before, "_sources", block);
      const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^example.*\.json$/i.test(name)) : [];
      const old = await check(
        before,
        block,
        names.map((name) => join(folder, name)),
      );
      const wereValid = old.filter(({ valid }) => valid).map(({ path }) => path);
      for (const { valid, repairs, diagnostics } of await check(after, block, wereValid, true)) {
        if (valid && repairs.length === 0) continue;
        step.broken++;
        if (repairs.length > 0) step[valid ? "mended" : "partly"]++;
        if (!valid && process.argv.includes("-v")) console.log(`  ${block} ${diagnostics[0].message}`);
      }
    }
    if (step.broken > 0) console.log(`${pair.old} to ${pair.new}: ${step.mended} of ${step.broken}`);
    for (const key in total) total[key] += step[key];
    for (const root of [before, after]) rmSync(root, { recursive: true });
  }
  console.log(`${total.broken} valid examples broke; ${total.mended} were mended, and ${total.partly} in part`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
