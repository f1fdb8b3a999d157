import { spawn, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CLI = here("../../dist/cli/bblocks.cjs");

// Extra certificates slow every start of Node alike, which would flatter each ratio.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** One whole Node process. Exit code 1 is a check that found faults in the register, and is a full run too. */
export function measure(args, { cacheDir = "", usage = true } = {}) {
  const preload = usage ? ["--require", here("report-usage.cjs")] : [];
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, [...preload, ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    env: { ...env, BBLOCKS_CACHE_DIR: cacheDir },
    maxBuffer: 2 ** 28,
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0 && !(status === 1 && args[0] === CLI)) throw new Error(`${args.join(" ")} failed:\n${output[2]}`);
  const { maxRSS, userCPUTime, systemCPUTime } = usage ? JSON.parse(output[3]) : {};
  return { seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, stdout: output[1] };
}

/** Seconds from each save of a schema, with a new `$comment`, to the watch's summary line. */
export async function measureWatch(args, schemaPath, saves) {
  const child = spawn(process.execPath, [CLI, ...args, "build", "--watch"], {
    stdio: ["ignore", "pipe", "ignore"],
    env,
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const summary = async () => {
    const { value } = await Promise.race([lines.next(), setTimeout(120_000, {}, { ref: false })]);
    if (value === undefined) throw new Error("build --watch did not finish a build");
    return value;
  };
  const original = readFileSync(schemaPath, "utf8");
  const results = [];
  try {
    await summary();
    for (let save = 0; save < saves; save++) {
      await setTimeout(300);
      const start = performance.now();
      writeFileSync(schemaPath, `${original}\n$comment: save ${save}\n`);
      const stdout = await summary();
      results.push({ seconds: (performance.now() - start) / 1000, stdout });
    }
  } finally {
    child.kill();
  }
  return results;
}
