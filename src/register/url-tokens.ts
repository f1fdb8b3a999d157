import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { entriesOf, isObject, member } from "../json/value.js";

/** Many tokens would pass for a name in mixed case, and must not be printed as one. */
const isVariable = (name: string): boolean => /^[A-Z_][A-Z\d_]*$/.test(name) || Object.hasOwn(process.env, name);

/** The `url-tokens` of the local config: by URL prefix, the environment variable that holds its token. */
export function readUrlTokens(local: ParsedDocument | undefined, diagnostics: Diagnostic[]): Record<string, string> {
  const refuse = (pointer: string, message: string): [] => {
    // The line is not shown: it may hold the token itself.
    diagnostics.push(error("invalid-setting", message, { ...local?.place(pointer), excerpt: undefined }));
    return [];
  };
  const written = member(local?.value, "url-tokens") ?? {};
  if (!isObject(written)) refuse("/url-tokens", "url-tokens should be a map from URL prefixes to names of variables");
  const entries = (isObject(written) ? entriesOf(written) : []).flatMap(([url, name]) => {
    const pointer = joinPointer("/url-tokens", url);
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return refuse(pointer, "this key should be an http(s) URL");
    if (typeof name === "string" && isVariable(name)) return [[url, name]];
    return refuse(pointer, `${url} should have the name of an environment variable, such as MY_TOKEN, not the token`);
  });
  return Object.fromEntries(entries);
}
