import type { RegisterOptions } from "../../register/open-register.js";
import type { KeepGoingOptions } from "../build/keep-going.js";
import type { WriteResult } from "../shared/write-generated.js";

export interface WriteSiteOptions extends RegisterOptions, KeepGoingOptions {
  /** The site's folder. By default `build/site` in the register. */
  output?: string;
  /** Where the site is published, for the URLs in its register.json. The pages work anywhere. */
  baseUrl?: string;
  /** The address of an OGC bblocks-viewer, to be loaded in place of our pages. */
  viewer?: string;
  /** Whether the examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
}

export interface WriteSiteResult extends WriteResult {
  /** Absolute. */
  folder: string;
  /** The paths of the register's blocks, and of those that fail a check. */
  blocks: string[];
  failed: string[];
  /** With `keepGoing`, the blocks whose pages show their errors in place of a schema. Those are in `diagnostics`. */
  skipped: string[];
  /** What was in the folder and is no part of the site. */
  removed: string[];
  /** The size of all its files. */
  bytes: number;
}
