import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../../register/block.js";
import type { LinkOptions, Register } from "../../register/register.js";

/** The block that `name` means, or without one every block. */
export async function linkChosen(
  register: Register,
  options: LinkOptions & { name?: string },
): Promise<{ linked: LinkedBlock[]; diagnostics: Diagnostic[] }> {
  if (options.name === undefined) return register.linkAll(register.select(), options);
  const { diagnostics, ...one } = await register.linkOne(register.find(options.name), options);
  return { linked: [one], diagnostics };
}
