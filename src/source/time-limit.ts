import { type Context, createContext, Script } from "node:vm";

const script = new Script("task()");
let context: Context | undefined;

/**
 * Runs a task, and stops it when the time is up. A pattern such as `^(\w+/?)+$` can backtrack for years, and only a
 * script's time-out stops a match that is under way. A stopped task runs none of its `finally` blocks. Each call starts
 * a thread, so wrap a whole document, not one match. `instance/` and `rdf/` are handed this.
 */
export function finishesWithin(seconds: number, task: () => void): boolean {
  context ??= createContext({});
  context.task = task;
  try {
    script.runInContext(context, { timeout: Math.ceil(seconds * 1000) });
    return true;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw thrown;
    return false;
  } finally {
    context.task = undefined;
  }
}
