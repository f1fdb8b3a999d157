import { createContext, Script } from "node:vm";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";

const SECONDS = 5;
const script = new Script("task()");
const context = createContext({});

/**
 * Runs one small piece of work with the file's patterns. A pattern such as `^(\w+/?)+$` can backtrack for years, and
 * only a script's time-out stops a match that is under way.
 */
export function withinTimeLimit<T>(task: () => T, culprit: () => Partial<Place>): T {
  context.task = task;
  try {
    return script.runInContext(context, { timeout: SECONDS * 1000 });
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw thrown;
    const hint = "take out the repeat within a repeat, as in (a+)+";
    const message = `a pattern takes more than ${SECONDS} s to match`;
    throw new BblocksError(error("limit-exceeded", message, { ...culprit(), hint }));
  }
}
