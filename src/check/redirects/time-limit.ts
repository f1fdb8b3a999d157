import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { finishesWithin } from "../../source/time-limit.js";

const SECONDS = 5;

/** Runs one small piece of work with the file's patterns, any of which may backtrack without end. */
export function withinTimeLimit<T>(task: () => T, culprit: () => Partial<Place>): T {
  const results: T[] = [];
  if (finishesWithin(SECONDS, () => results.push(task()))) return results[0] as T;
  const details = { ...culprit(), hint: "take out the repeat within a repeat, as in (a+)+" };
  throw new BblocksError(error("limit-exceeded", `a pattern takes more than ${SECONDS} s to match`, details));
}
