import { distinct, usageError } from "../diagnostics/diagnostic.js";
import { type SampleChoices, type Samples, sampleRecords } from "../reason/sample/sample.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import { loadPackage } from "../source/load-package.js";
import { locateSchema, type SchemaSource } from "./shared/link-schema.js";

export interface SampleOptions extends RegisterOptions, SampleChoices {}

function sampleLinked(
  register: Register,
  linked: { schema: LinkedSchema; diagnostics: Samples["diagnostics"] },
  options: SampleOptions,
): Samples {
  const { count = 1, seed = 1 } = options;
  if (!Number.isSafeInteger(count) || count < 0) throw usageError(`count is a whole number, 0 or more, not ${count}`);
  if (!Number.isSafeInteger(seed)) throw usageError(`seed is a whole number, not ${seed}`);
  const { records, diagnostics } = sampleRecords(linked.schema.root, options, loadPackage);
  return { records, diagnostics: [...diagnostics, ...distinct([...register.store.warnings, ...linked.diagnostics])] };
}

/** `bblocks sample`. Where a schema has no record, the list is empty and an error among the diagnostics says why. */
export async function sampleBlock(name: string, options: SampleOptions = {}): Promise<Samples> {
  const register = openRegister(options);
  return sampleLinked(register, await register.linkOne(register.find(name)), options);
}

/** Like `sampleBlock`, for any schema. It rejects where that cannot be read or resolved. */
export async function sampleSchema(schema: SchemaSource, options: SampleOptions = {}): Promise<Samples> {
  const { register, entry } = locateSchema(schema, "schema", options);
  return sampleLinked(register, await register.linkOneFile(entry), options);
}
