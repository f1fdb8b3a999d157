import { BblocksError, type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { member } from "../../json/value.js";
import type { Definition } from "../../register/openapi/definition.js";
import { isExtension, Part, versionOf } from "../../register/openapi/part.js";

const VERSIONS = ["3.0", "3.1", "3.2"];
/** Under these keys a `$ref` is data, unless they are the names in a map. */
const DATA = /^(example|value|default|enum|const)$/;
const NAME_MAPS = /^(properties|responses|schemas|parameters|headers|\$defs)$/;

/** Throws unless the document says that it is OpenAPI 3. */
export function requireOpenApi(root: Part): void {
  if (VERSIONS.includes(versionOf(root) ?? "")) return;
  const key = ["openapi", "swagger"].find((it) => root.at(it).exists);
  const message = key
    ? `this is ${key} ${JSON.stringify(root.at(key).value)}, and only OpenAPI ${VERSIONS.join(", ")} are read`
    : 'this is no OpenAPI document: it has no "openapi"';
  const hint = root.at("links").exists ? "for a landing page, give its URL" : undefined;
  throw new BblocksError(error("invalid-openapi", message, { ...root.at(key ?? "openapi").place, hint }));
}

function localReferences(part: Part, hasNames = false): Part[] {
  // A `$id` gives "#" another meaning.
  if (part.text("$id") !== undefined) return [];
  const inner = part.entries.flatMap(([key, child]) => {
    const isData = DATA.test(key) || isExtension(key) || (key === "examples" && Array.isArray(child.value));
    if (typeof child.value !== "object" || (isData && !hasNames)) return [];
    return localReferences(child, !hasNames && NAME_MAPS.test(key));
  });
  return String(member(part.value, "$ref")).startsWith("#/") ? [part, ...inner] : inner;
}

/** The references within the document that lead nowhere. Whether another file can be read is not the API's doing. */
export function danglingReferences({ root, references }: Definition): Diagnostic[] {
  const found = localReferences(root).map((part) => references.step(part));
  return found.filter((it): it is Diagnostic => !(it instanceof Part));
}
