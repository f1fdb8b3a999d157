import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { contextOf } from "../../../register/context.js";
import type { Subject } from "../subject.js";

/** What `bblocks context` says of the block's context, but for its notes. */
export async function checkContext({ register, block }: Subject): Promise<Diagnostic[]> {
  return (await contextOf(register, block)).diagnostics.filter(({ severity }) => severity !== "info");
}
