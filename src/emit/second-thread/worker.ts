// The second thread's own script. It reads the register for itself, since a linked graph cannot be sent to it.
import { parentPort, workerData } from "node:worker_threads";
import { isError } from "../../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../../register/block.js";
import { openRegister } from "../../register/open-register.js";
import { freshnessOf } from "../../source/write-files.js";
import { GENERATORS } from "../block-generators.js";
import { type Answer, fingerprintOf, type Job, MAX_HELD_BYTES, type Output } from "./job.js";

/** It leaves out what it cannot hand over whole, which the first thread then makes. */
async function answer({ options, blocks, outputs }: Job): Promise<Answer> {
  const register = openRegister(options);
  const wanted = new Set(blocks);
  const linked: LinkedBlock[] = [];
  for (const block of register.blocks.filter(({ path }) => wanted.has(path))) {
    const { schema, diagnostics } = await register.link(block);
    if (schema && !diagnostics.some(isError)) linked.push({ block, schema });
  }
  const result: Answer = { fingerprint: fingerprintOf(register, linked), outputs: {} };
  const warningsOfLinking = register.warnings.length;
  let held = 0;
  for (const name of outputs) {
    const { files, diagnostics } = await GENERATORS[name](register, linked);
    if (register.warnings.length > warningsOfLinking) return result;
    const output: Output = { files: [], diagnostics };
    for (const { path, block, content: print } of files) {
      const printed = print();
      const content = freshnessOf(path, printed) === "fresh" ? undefined : printed;
      held += content?.length ?? 0;
      if (held > MAX_HELD_BYTES) return result;
      output.files.push({ path, block: block?.path, content });
    }
    result.outputs[name] = output;
  }
  return result;
}

answer(workerData as Job).then((result) => parentPort?.postMessage(result));
