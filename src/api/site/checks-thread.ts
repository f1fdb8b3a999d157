import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { isWorthAThread, startThread, type Thread } from "../../source/thread.js";
import type { BlockChecks, CheckChoice } from "../shared/verdicts.js";

export type ChecksJob = RegisterOptions & CheckChoice;

export interface ChecksAnswer {
  /** Of every block. */
  checks: BlockChecks[];
  warnings: Diagnostic[];
}

/** It gives no answer where it could not get the first thread's results. */
export type ChecksThread = Thread<ChecksAnswer>;

/** About the first thread's stack, so that both find the same documents too deep. */
const STACK_MB = 1.15;

/** Checks the examples while the first thread builds. It only saves time. Undefined where it would not. */
export function startChecks(
  register: Register,
  { urlMap, cacheDir, offline, shacl }: ChecksJob,
): ChecksThread | undefined {
  if (!isWorthAThread(register.blocks.length)) return undefined;
  const job: ChecksJob = { root: register.root, sources: register.sourcesDir, urlMap, cacheDir, offline, shacl };
  return startThread("site-checks.cjs", job, STACK_MB);
}
