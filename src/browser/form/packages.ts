// The bundle has this in place of `node:module`, so that the command's own code can ask for its libraries here too.
import * as jsonc from "jsonc-parser";

/** A script adds those that it needs. */
export const PACKAGES = new Map<string, unknown>([["jsonc-parser", jsonc]]);

export const createRequire = (): ((name: string) => unknown) => (name) => PACKAGES.get(name);
