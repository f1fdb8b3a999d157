import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "./package-path.js";

/** A thread that does one job, only to save time. Its caller can always do the job itself. */
export interface Thread<Answer> {
  /** Undefined where the thread has failed. */
  answer: Promise<Answer | undefined>;
  stop(): void;
}

/** With fewer, the work is done before a thread has started and read them. */
const MIN_BLOCKS = 40;

export function isWorthAThread(blocks: number): boolean {
  return blocks >= MIN_BLOCKS && availableParallelism() > 1;
}

/** @param script one of those that scripts/bundle-command.mjs makes */
export function startThread<Answer>(script: string, workerData: unknown, stackSizeMb: number): Thread<Answer> {
  const resourceLimits = { stackSizeMb, maxYoungGenerationSizeMb: 48 };
  let worker: Worker | undefined;
  const answer = new Promise<Answer | undefined>((resolve, reject) => {
    worker = new Worker(packagePath("dist/command", script), { workerData, execArgv: [], resourceLimits });
    worker.on("message", resolve).on("error", reject).on("exit", reject);
  });
  // Starting fails too where threads are forbidden, as under Node's permission model.
  return { answer: answer.catch(() => undefined), stop: () => void worker?.terminate() };
}
