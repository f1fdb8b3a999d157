import { resolve } from "node:path";
import { usageError } from "../diagnostics/diagnostic.js";
import type { Generated } from "../emit/generator.js";
import { hasSchema } from "../register/block.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions } from "../register/register.js";
import { linkChosen } from "./shared/link-chosen.js";
import { type WriteResult, writeForBlocks } from "./shared/write-generated.js";

export interface OpenApiOptions extends RegisterOptions, LinkOptions {
  /** One block, with those that it refers to; by default all. */
  name?: string;
  /** By default "3.1", or "3.0" with the setting `schema-oas30-downcompile`. */
  oas?: "3.1" | "3.0";
  /** The file to write, as YAML if its name says so; by default `openapi.json` under `build/openapi`. */
  output?: string;
}

/** `bblocks openapi`: writes an `api` block's whole document, or other blocks as `components.schemas`. */
export async function writeOpenApi(options: OpenApiOptions = {}): Promise<WriteResult> {
  const { name, oas, output } = options;
  if (oas !== undefined && oas !== "3.1" && oas !== "3.0")
    throw usageError(`oas is "3.1" or "3.0", not ${JSON.stringify(oas)}`);
  const register = openRegister(options);
  const { planApi, planOpenApi } = await import("../emit/openapi/generate.js");
  const about = name === undefined ? undefined : register.find(name);
  const choice = { ...options, about, path: output === undefined ? undefined : resolve(output) };
  const marked = ({ files, diagnostics }: Generated): Generated => ({
    files: files.map((file) => ({ ...file, isChosen: file.path === choice.path })),
    diagnostics,
  });
  if (about?.openApi !== undefined && !hasSchema(about)) {
    const generated = await planApi(register, about, choice);
    const source = generated.files.find(({ path }) => register.store.paths.includes(path));
    if (source) throw usageError(`${register.store.nameOf(source.path)} is one of the document's own sources`);
    return writeForBlocks(register, { linked: [], diagnostics: [] }, marked(generated));
  }
  const { linked, diagnostics } = await linkChosen(register, options);
  return writeForBlocks(register, { linked, diagnostics }, marked(await planOpenApi(register, linked, choice)));
}
