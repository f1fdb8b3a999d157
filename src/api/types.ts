import { resolve } from "node:path";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions } from "../register/register.js";
import { linkChosen } from "./shared/link-chosen.js";
import { type WriteResult, writeForBlocks } from "./shared/write-generated.js";

export interface TypesOptions extends RegisterOptions, LinkOptions {
  /** One block; by default all. */
  name?: string;
  /** Add `index.js`, a validator. One that is there already, or that `kit.outputs` lists, is kept in step anyway. */
  validators?: boolean;
  /** The folder to write under; by default `build/types`. */
  output?: string;
}

/** `bblocks types`: writes `<path>/index.d.ts` for each block. */
export async function writeTypes(options: TypesOptions = {}): Promise<WriteResult> {
  const register = openRegister(options);
  const { linked, diagnostics } = await linkChosen(register, options);
  const { planTypes } = await import("../emit/types/generate.js");
  const folder = options.output === undefined ? undefined : resolve(options.output);
  const generated = await planTypes(register, linked, { folder, validators: options.validators });
  return writeForBlocks(register, { linked, diagnostics }, generated);
}
