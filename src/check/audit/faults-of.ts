import { type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";

/** Why work on a block gave up. A chain of thousands of references ends the stack, and that is the input's fault too. */
export function faultsOf(thrown: unknown, { store }: Register, block: Block): Diagnostic[] {
  if (!(thrown instanceof RangeError && thrown.message.includes("call stack"))) return diagnosticsOf(thrown);
  const file = store.nameOf(block.schemaPath ?? block.dir);
  return [error("limit-exceeded", "its chain of references is too long to follow", { file, block: block.path })];
}
