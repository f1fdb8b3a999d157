import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { usageError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type Json } from "../../json/value.js";
import { openRegisterAround, type RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { parseDocument } from "../../source/parse.js";
import { isUrl } from "../../source/store.js";

/** A path, a URL, or the schema itself. */
export type SchemaSource = string | URL | boolean | object;

/**
 * What to link for a schema, and the register around it.
 * @param name what a schema that is given as a value is called. Its references start from the working directory.
 */
export function locateSchema(
  source: SchemaSource,
  name: string,
  options: RegisterOptions,
): { register: Register; entry: string | ParsedDocument } {
  if (typeof source === "string" || source instanceof URL) {
    const location = String(source).startsWith("file:") ? fileURLToPath(source) : String(source);
    const path = isUrl(location) ? undefined : resolve(location);
    return {
      register: openRegisterAround(path ?? name, options),
      entry: path === undefined ? location : pathToFileURL(path).href,
    };
  }
  if (typeof source !== "boolean" && !isObject(source))
    throw usageError("a schema is a path, a URL, an object, true or false");
  let text: string;
  try {
    text = stringifyJson(source as Json);
  } catch (thrown) {
    throw usageError(
      `${name} is no JSON value: ${(thrown as Error).message.split("\n")[0]}`,
      "write recursion with $ref",
    );
  }
  const entry = parseDocument({ url: pathToFileURL(resolve(`(${name})`)).href, file: name, text }, { syntax: "json" });
  return { register: openRegisterAround(name, options), entry };
}
