// The command may tune V8, since the process is its own. The library never does.
import { loadPackage } from "../../source/load-package.js";

/** Node 20 has V8 11, and Node 24 has V8 13. Another version may lack a flag, and would complain of it. */
function setFlags(oldestV8: number, flags: string[]): void {
  const version = Number.parseInt(process.versions.v8, 10);
  if (version < oldestV8 || version > 13) return;
  for (const flag of flags) (loadPackage("node:v8") as typeof import("node:v8")).setFlagsFromString(flag);
}

/** In a run of some seconds, V8's best compiler finishes too late. Node 24 has a quicker one to fall back on. */
export const tuneForMediumRun = (): void => setFlags(13, ["--no-opt"]);

/** In a run of a second or two, it pays to do without on Node 20 too, once a second thread needs the core. */
export function tuneForShortRun(): void {
  tuneForMediumRun();
  process.once("worker", () => setFlags(11, ["--no-opt"]));
}

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is in use. It also widens the space for new
 * objects, and keeps the layouts of dead objects, and all that those hold, for two more collections.
 */
export const tuneForSmallHeap = (): void =>
  setFlags(11, ["--opt", "--heap-growing-percent=20", "--semi-space-growth-factor=1", "--retain-maps-for-n-gc=0"]);
