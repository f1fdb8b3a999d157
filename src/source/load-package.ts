import { createRequire } from "node:module";
import { finishesWithin } from "./time-limit.js";

/**
 * Loads a dependency at once. Which ones a check needs shows only in its middle, where nothing can be awaited.
 * `instance/` and `rdf/` are handed this, since a browser has its own way. It carries the time limit for patterns, so
 * that no checker is made without.
 */
export const loadPackage = Object.assign(createRequire(import.meta.url) as (name: string) => unknown, {
  finishesWithin,
});
