import type { BblocksError } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { LinkOptions } from "../../register/register.js";
import type { BuildResult } from "../build/index.js";

export interface ServeOptions extends RegisterOptions, LinkOptions {
  /** By default 8090; 0 takes any free one. */
  port?: number;
  /** By default 127.0.0.1. */
  host?: string;
  /** Whether the examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
  /** Whether each build writes its files, as `build` does. By default it does; otherwise they are served from memory. */
  write?: boolean;
  /** After each build, once its pages are served. */
  onBuild?(result: BuildResult): void;
  /** After a build that failed. The server goes on, and shows the errors in its pages. */
  onError?(error: BblocksError): void;
}
