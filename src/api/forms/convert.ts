import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { Form } from "../../emit/forms/convert.js";
import { type FormChoice, formOf } from "../../emit/forms/generate.js";
import { stringifyJson } from "../../json/stringify.js";
import { copyJson, type JsonObject } from "../../json/value.js";
import { openRegisterAround, type RegisterOptions } from "../../register/open-register.js";
import { parseDocument } from "../../source/parse.js";
import { isUrl } from "../../source/store.js";

export interface ConvertFormOptions extends RegisterOptions, FormChoice {}

/**
 * The form of a schema, given as a file, a URL or an object. It writes nothing and needs no register, and uses the one
 * around the file if there is one. The references of an object are relative to the working folder.
 */
export async function convertForm(source: string | URL | object, options: ConvertFormOptions = {}): Promise<Form> {
  const isLocation = typeof source === "string" || source instanceof URL;
  const location = !isLocation
    ? "(record).json"
    : String(source).startsWith("file:")
      ? fileURLToPath(source)
      : String(source);
  const path = isUrl(location) ? undefined : resolve(location);
  const url = path === undefined ? location : pathToFileURL(path).href;
  const register = openRegisterAround(path ?? "schema.yaml", options);
  const entry = isLocation ? url : parseDocument({ url, file: "(schema)", text: stringifyJson(source as JsonObject) });
  const linked = await register.linkOneFile(entry);
  const block = register.blocks.find(({ schemaPath }) => isLocation && path !== undefined && schemaPath === path);
  const form = formOf(register, { block, schema: linked.schema }, options);
  const diagnostics = distinct([...register.warnings, ...linked.diagnostics, ...form.diagnostics]);
  throwOnErrors(diagnostics);
  const [schema, uischema] = [form.schema, form.uischema].map((json) => copyJson(json)) as [JsonObject, JsonObject];
  return { schema, uischema, data: copyJson(form.data), diagnostics };
}
