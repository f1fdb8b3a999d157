import { resolve } from "node:path";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { entriesOf, isObject, member } from "../json/value.js";
import { isFile, isFolder } from "../source/read-file.js";

const exists = (path: string): boolean => isFolder(path) || isFile(path);

/** The `url-mappings` of the local config, relative to the root, and over them those of the caller. */
export function readUrlMappings(
  root: string,
  local: ParsedDocument | undefined,
  given: Record<string, string>,
  diagnostics: Diagnostic[],
): Record<string, string> {
  const mappings = new Map<string, string>();
  const written = member(local?.value, "url-mappings") ?? {};
  if (!isObject(written)) {
    const message = "url-mappings should be a map from URL prefixes to folders";
    diagnostics.push(error("invalid-setting", message, local?.place("/url-mappings")));
  }
  for (const [url, folder] of isObject(written) ? entriesOf(written) : []) {
    const place = () => local?.place(joinPointer("/url-mappings", url), "value");
    if (typeof folder !== "string") {
      diagnostics.push(error("invalid-setting", `${url} should be mapped to a folder's path`, place()));
      continue;
    }
    mappings.set(url, resolve(root, folder));
    if (!exists(resolve(root, folder)) && !Object.hasOwn(given, url)) {
      diagnostics.push(warning("invalid-setting", `the mapped folder "${folder}" does not exist`, place()));
    }
  }
  for (const [url, folder] of Object.entries(given)) {
    mappings.set(url, resolve(folder));
    if (!exists(folder)) diagnostics.push(error("usage", `${url} is mapped to "${folder}", which does not exist`));
  }
  return Object.fromEntries(mappings);
}
