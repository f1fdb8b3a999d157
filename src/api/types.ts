import { resolve } from "node:path";
import { outputClashes } from "../emit/output-clashes.js";
import { hasSchema } from "../register/block.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { type KeepGoingOptions, linkSound, planLinked } from "./build/keep-going.js";
import { type WriteResult, writeGenerated } from "./shared/write-generated.js";

export interface TypesOptions extends RegisterOptions, KeepGoingOptions {
  /** One block; by default all. */
  name?: string;
  /** Add `index.js`, a validator. One that is there already, or that `kit.outputs` lists, is kept in step anyway. */
  validators?: boolean;
  /** The folder to write under; by default `build/types`. */
  output?: string;
}

export interface TypesResult extends WriteResult {
  /** With `keepGoing`, the paths of the blocks that got no types. Their errors are in `diagnostics`. */
  skipped: string[];
}

/** `bblocks types`: writes `<path>/index.d.ts` for each block. */
export async function writeTypes(options: TypesOptions = {}): Promise<TypesResult> {
  const register = openRegister(options);
  const named = options.name === undefined ? undefined : register.find(options.name);
  // This throws, and says why.
  if (named && !hasSchema(named)) await register.linkOne(named, options);
  const sound = await linkSound(register, named ? [named] : register.select(), options);
  const { planTypes } = await import("../emit/types/generate.js");
  const folder = options.output === undefined ? undefined : resolve(options.output);
  const { generated, warnings, faults, skipped } = await planLinked(sound, options, async (linked) => {
    const { files, diagnostics } = await planTypes(register, linked, { folder, validators: options.validators });
    return { files, diagnostics: [...outputClashes(register, linked, files), ...diagnostics] };
  });
  const result = writeGenerated(register, generated, warnings);
  return { ...result, skipped: skipped.map(({ path }) => path), diagnostics: [...result.diagnostics, ...faults] };
}
