import { createRequire } from "node:module";

/**
 * Loads a dependency at once. Which ones a check needs shows only in its middle, where nothing can be awaited.
 * `instance/` and `rdf/` are handed this, since a browser has its own way.
 */
export const loadPackage: (name: string) => unknown = createRequire(import.meta.url);
