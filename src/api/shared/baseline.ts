import type { Register } from "../../register/register.js";

/** The text of a baseline that lists every fault a register has now. Writes nothing. */
export async function baselineTextOf(register: Register): Promise<string> {
  const { checkExamples } = await import("../../check/examples/check-examples.js");
  const { baselineText, faultsOf } = await import("../../check/examples/baseline.js");
  return baselineText(faultsOf(register, await checkExamples(register, register.blocks)).values());
}
