import { realpathSync } from "node:fs";
import { isFile } from "../../source/read-file.js";
import type { Register } from "../register.js";
import { hasFailName } from "./collector.js";
import { examplesOf } from "./index.js";

const realPathOf = (path: string): string => (isFile(path) ? realpathSync(path) : path);

/** Tells whether a file is a test that has to fail, for any block and under any link to it. */
export function mustFailFiles(register: Register): (path: string) => boolean {
  const tests = register.blocks.flatMap((block) => examplesOf(register, block).examples);
  const paths = new Set(
    tests.flatMap(({ requireFail, source }) => (requireFail && source ? realPathOf(source.location) : [])),
  );
  const others = new Set(tests.flatMap(({ source }) => (source ? realPathOf(source.location) : [])));
  return (path) => {
    const real = realPathOf(path);
    // A test of another register is known only by its name.
    return paths.has(real) || (!others.has(real) && /[\\/]tests[\\/]/.test(real) && hasFailName(real));
  };
}
