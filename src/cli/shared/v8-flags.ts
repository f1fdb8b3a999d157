// The command may tune V8, since the process is its own. The library never does.
import { loadPackage } from "../../source/load-package.js";

/** Node 20 has V8 11, and Node 24 has V8 13. Another version may lack a flag, and would complain of it. */
function setFlags(oldestV8: number, flags: string[]): void {
  const version = Number.parseInt(process.versions.v8, 10);
  if (version < oldestV8 || version > 13) return;
  for (const flag of flags) (loadPackage("node:v8") as typeof import("node:v8")).setFlagsFromString(flag);
}

/** For a run of a second or two. V8's best compiler would take a core from the second thread, and finish too late. */
export const tuneForShortRun = (): void => setFlags(11, ["--no-opt"]);

/** For a run of several seconds, that pays only where V8 has a quicker compiler to fall back on. */
export const tuneForMediumRun = (): void => setFlags(13, ["--no-opt"]);

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is in use. It also widens the space for new
 * objects, and keeps the layouts of dead objects, and all that those hold, for two more collections.
 */
export const tuneForSmallHeap = (): void =>
  setFlags(11, ["--opt", "--heap-growing-percent=20", "--semi-space-growth-factor=1", "--retain-maps-for-n-gc=0"]);
