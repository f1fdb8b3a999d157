import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A path inside this package, the same from `src/`, from `dist/` and from the bundled command. */
export function packagePath(...segments: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("bblocks-kit/package.json")), ...segments);
}
