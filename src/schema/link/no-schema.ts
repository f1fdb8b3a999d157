import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { previewJson } from "../../json/stringify.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { KEYWORDS, keywordOf } from "../keywords.js";
import { BLOCK_REF, openApiVersionOf } from "./dialect.js";

/** Not in the keyword table, since the graph does without them. */
const MARKS_A_SCHEMA =
  /^(\$(schema|id|defs|anchor|vocabulary|(dynamic|recursive)(Ref|Anchor))|definitions|dependencies)$/;
const SAYS_NOTHING = /^(id|nullable|additionalItems|discriminator|xml|externalDocs)$/;
const OPENAPI_PARTS = ["content", "headers", "components", "paths", "get", "put", "post", "patch", "delete"];

function isRule([name, value]: [string, Json]): boolean {
  if (MARKS_A_SCHEMA.test(name) || name === BLOCK_REF) return true;
  const keyword = KEYWORDS.get(name);
  if (!keyword || keyword.annotation) return false;
  if (keyword.holds === "data") return keyword.expects?.test(value) ?? true;
  return name === "$ref" || (keyword.holds === "list" ? Array.isArray(value) : typeof value !== "string");
}

const hasRule = (value: JsonObject): boolean => Object.entries(value).some(isRule);
const isStray = (name: string): boolean =>
  !KEYWORDS.has(name) && !keywordOf(name).annotation && !SAYS_NOTHING.test(name);

/** An OpenAPI object, or a map of named schemas: its parts can be referred to. */
function holdsSchemas(value: JsonObject): boolean {
  if (typeof value.in === "string" || OPENAPI_PARTS.some((name) => isObject(value[name]))) return true;
  return Object.values(value).some((item) => isObject(item) && (hasRule(item) || holdsSchemas(item)));
}

/** Whether a map has keys that no schema has and not one rule, as YAML's reading of "Error: access denied". */
const isOnlyStray = (value: Json): value is JsonObject =>
  isObject(value) && !hasRule(value) && Object.keys(value).some(isStray);

/**
 * The fault of taking a whole file as a schema when it is none, and so would accept everything.
 * @param use "whole" for an entry or its alias, which in OGC registers is often an OpenAPI parameter or response
 */
export function faultAsSchema(document: ParsedDocument, use: "whole" | "part"): Diagnostic | undefined {
  const { value } = document;
  if (!isOnlyStray(value)) return undefined;
  if (openApiVersionOf(value) !== undefined) {
    const hint = "refer to one of its schemas, such as #/components/schemas/Name";
    const details = { ...document.place("/openapi"), hint };
    return (use === "whole" ? warning : error)("not-a-schema", "this is an OpenAPI document, not a schema", details);
  }
  if (holdsSchemas(value)) {
    const message = "this file holds schemas but is none, so a reference to all of it accepts everything";
    return use === "whole" ? undefined : warning("not-a-schema", message, document.place(""));
  }
  const hint = didYouMean(nearest(Object.keys(value).find(isStray) as string, KEYWORDS.keys()));
  const message = `this is no schema, and would accept everything: ${previewJson(value, 60)}`;
  return error("not-a-schema", message, { ...document.place(""), hint });
}
