import { type Diagnostic, distinct, throwOnErrors, warning } from "../diagnostics/diagnostic.js";
import type { JsonObject } from "../json/value.js";
import { contextOf } from "../register/context.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions } from "../register/register.js";

export interface ContextOptions extends RegisterOptions, LinkOptions {
  /** A block's folder name, path or identifier. */
  name: string;
}

export interface ContextResult {
  /** A JSON-LD context document. Its `@context` is empty where the block has no terms. */
  document: { "@context": JsonObject };
  diagnostics: Diagnostic[];
}

/** `bblocks context`: the JSON-LD context that a block's schema, and all that it refers to, add up to. */
export async function assembleContext(options: ContextOptions): Promise<ContextResult> {
  const register = openRegister(options);
  const block = register.find(options.name);
  const linked = await register.linkAll([block], options);
  const { context, diagnostics: found } = await contextOf(register, block);
  const diagnostics = distinct([
    ...register.warnings,
    ...register.attributed([...linked.diagnostics, ...found], block),
  ]);
  throwOnErrors(diagnostics);
  if (!context) {
    const details = { file: register.store.nameOf(block.dir), block: block.path, hint: "give it a context.jsonld" };
    diagnostics.push(warning("no-context", "neither this block nor one that its schema refers to has a term", details));
  }
  return { document: { "@context": context ?? {} }, diagnostics };
}
