// The script of the thread that checks a site's examples. It reads the register for itself, and only from disk.
import { parentPort, workerData } from "node:worker_threads";
import { openRegister } from "../../register/open-register.js";
import { checkBlocks } from "../shared/verdicts.js";
import type { ChecksAnswer, ChecksJob } from "./checks-thread.js";

/** Undefined where the first thread has to do the checks: only it may fetch, and it has to know every secret. */
async function answer(job: ChecksJob): Promise<ChecksAnswer | undefined> {
  const register = openRegister({ ...job, offline: true });
  const { store, blocks } = register;
  const isAlike = (): boolean =>
    !store.credentials.hasSecrets && (job.offline === true || store.urlReads.every(({ outcome }) => "path" in outcome));
  await Promise.all(blocks.map((block) => register.link(block)));
  const checks = isAlike() ? await checkBlocks(register, blocks, job) : undefined;
  return checks && isAlike() ? { checks, warnings: register.warnings } : undefined;
}

answer(workerData as ChecksJob).then((result) => parentPort?.postMessage(result));
