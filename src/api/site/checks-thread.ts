import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { packagePath } from "../../source/package-path.js";
import type { BlockChecks, CheckChoice } from "../shared/verdicts.js";

export type ChecksJob = RegisterOptions & CheckChoice;

export interface ChecksAnswer {
  /** Of every block. */
  checks: BlockChecks[];
  warnings: Diagnostic[];
}

export interface ChecksThread {
  /** Undefined where the thread has failed, or could not get the first thread's results. */
  answer: Promise<ChecksAnswer | undefined>;
  stop(): void;
}

/** With fewer, the checks are done before a thread has started and read the blocks. */
const MIN_BLOCKS = 40;
/** About the first thread's stack, so that both find the same documents too deep. */
const RESOURCE_LIMITS = { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 48 };

/** Checks the examples while the first thread builds. It only saves time. Undefined where it would not. */
export function startChecks(
  register: Register,
  { urlMap, cacheDir, offline, shacl }: ChecksJob,
): ChecksThread | undefined {
  if (register.blocks.length < MIN_BLOCKS || availableParallelism() < 2) return undefined;
  const workerData: ChecksJob = { root: register.root, sources: register.sourcesDir, urlMap, cacheDir, offline, shacl };
  let worker: Worker;
  try {
    worker = new Worker(packagePath("dist/command/site-checks.cjs"), {
      workerData,
      execArgv: [],
      resourceLimits: RESOURCE_LIMITS,
    });
  } catch {
    // Node's permission model, for one, forbids threads.
    return undefined;
  }
  const answer = new Promise<ChecksAnswer | undefined>((resolve) => {
    worker.on("message", resolve);
    for (const event of ["error", "exit"]) worker.on(event, () => resolve(undefined));
  });
  return { answer, stop: () => void worker.terminate() };
}
