import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { Register } from "../../register/register.js";
import { isRelative, resolveUri } from "../../schema/link/uri.js";
import { isFile } from "../../source/read-file.js";
import { publishedPathOf } from "../published-layout.js";
import { addressOf } from "./addresses.js";

const ADDRESSES = ["externalValue", "operationRef", "termsOfService"];
const HAVE_URL = ["externalDocs", "contact", "license"];
/** These hold data, unless they name a property or an example. */
const DATA = ["example", "value", "const", "enum"];

/**
 * Changes the addresses that are no `$ref` in the published copy of an OpenAPI document, to lead where they did.
 * @param source the URL of the document
 * @param path where the copy is published
 */
export function withPublishedFiles(
  register: Register,
  copy: Json,
  { source, path, base }: { source: string; path: string; base: string | undefined },
): Json {
  const moved = (text: string): string => {
    const url = isRelative(text) && !/^[#?/]|^$/.test(text) ? resolveUri(text, source) : undefined;
    const file = url?.startsWith("file:") ? register.store.pathOf(url) : undefined;
    const published = file !== undefined && isFile(file) ? publishedPathOf(register, file) : undefined;
    return published === undefined ? text : addressOf(published, path, base) + text.slice(text.search(/[?#]|$/));
  };
  // A YAML alias may put one object in two places.
  const seen = new Set<Json>();
  const visit = (json: Json, under: string): void => {
    if (Array.isArray(json)) for (const item of json) visit(item, "");
    if (!isObject(json) || seen.has(json)) return;
    seen.add(json);
    for (const [key, value] of entriesOf(json)) {
      const isAddress = ADDRESSES.includes(key) || (key === "url" && HAVE_URL.includes(under));
      if (isAddress && typeof value === "string") json[key] = moved(value);
      else if (under === "properties" || under === "examples" || !DATA.includes(key)) visit(value, key);
    }
  };
  visit(copy, "");
  return copy;
}
