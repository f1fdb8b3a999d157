import { generateSchemaJson } from "../emit/schemas/schema-json.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions } from "../register/register.js";
import { linkChosen } from "./shared/link-chosen.js";
import { type WriteResult, writeForBlocks } from "./shared/write-generated.js";

export interface SchemaJsonOptions extends RegisterOptions, LinkOptions {
  /** One block; by default all. */
  name?: string;
}

/** `bblocks schema-json`: writes `<name>Schema.json`. */
export async function writeSchemaJson(options: SchemaJsonOptions = {}): Promise<WriteResult> {
  const register = openRegister(options);
  const { linked, diagnostics } = await linkChosen(register, options);
  const generated = generateSchemaJson(register, linked);
  return writeForBlocks(register, { linked, diagnostics }, generated);
}
