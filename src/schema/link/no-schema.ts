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

const isOpenApiObject = (value: JsonObject): boolean =>
  typeof value.in === "string" || OPENAPI_PARTS.some((name) => isObject(value[name]));

/** A file may keep schemas under any keys, for pointers to reach. A context's terms may be named like keywords. */
function holdsSchemas(value: Json): boolean {
  if (Array.isArray(value)) return value.some(holdsSchemas);
  if (!isObject(value)) return false;
  return hasRule(value) || Object.entries(value).some(([name, it]) => name !== "@context" && holdsSchemas(it));
}

/** Whether a map has keys that no schema has and not one rule, as YAML's reading of "Error: access denied". */
const isOnlyStray = (value: Json): value is JsonObject =>
  isObject(value) && !hasRule(value) && Object.keys(value).some(isStray);

/** Whether a file is an OpenAPI document, or a piece of one such as a parameter, and says nothing as a schema. */
export function isOpenApiFile(value: Json): boolean {
  if (!isObject(value)) return false;
  if (openApiVersionOf(value) !== undefined || value.swagger !== undefined) return true;
  return isOpenApiObject(value) && !hasRule(value);
}

/** Whether a value is a schema, or has some that a pointer could reach. */
export function isOrHoldsSchema(value: Json): boolean {
  if (!isObject(value)) return typeof value === "boolean";
  return openApiVersionOf(value) !== undefined || isOpenApiObject(value) || holdsSchemas(value) || !isOnlyStray(value);
}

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
  if (isOpenApiObject(value) && use === "whole") return undefined;
  if (isOpenApiObject(value) || holdsSchemas(value)) {
    const message = "this file holds schemas but is none, so as a whole it accepts everything";
    return warning("not-a-schema", message, document.place(""));
  }
  const hint = didYouMean(nearest(Object.keys(value).find(isStray) as string, KEYWORDS.keys()));
  const message = `this is no schema, and would accept everything: ${previewJson(value, 60)}`;
  return error("not-a-schema", message, { ...document.place(""), hint });
}
