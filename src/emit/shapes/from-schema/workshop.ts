import type { Counts } from "./counts.js";
import type { Gaps } from "./gaps.js";
import type { Keys } from "./keys.js";
import type { Library } from "./library.js";

/** What all the shapes of one block share while they are made. */
export interface Workshop {
  counts: Counts;
  gaps: Gaps;
  keys: Keys;
  library: Library;
}
