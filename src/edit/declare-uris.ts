import type { ParsedDocument } from "../diagnostics/place.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { isObject, type Json, member, objectFrom } from "../json/value.js";
import type { RequiredUri } from "../register/conformance.js";
import type { Edit } from "./edit.js";
import { append, wrapInList } from "./edit-values.js";

/** As the schema spells it: a node with an `@id`, or a bare string. */
function itemFor({ uri, pointer }: RequiredUri): Json {
  return /\/@id(\/(const|enum\/\d+))?$/.test(pointer) ? { "@id": uri } : uri;
}

/**
 * Adds URIs to the list at the end of a property path, making the list and the objects on the way if they are missing.
 * @param pointer of the record in the document
 */
export function declareUris(
  document: ParsedDocument,
  pointer: string,
  path: readonly string[],
  uris: readonly RequiredUri[],
): Edit | undefined {
  const value = valueAt(document.value, pointer);
  const items = uris.map(itemFor);
  const [name, ...rest] = path;
  if (name === undefined && Array.isArray(value)) return append(document, pointer, items);
  if (name === undefined)
    return typeof value === "string" || isObject(value) ? wrapInList(document, pointer, items) : undefined;
  if (Array.isArray(value)) {
    const index = value.findIndex((item) => member(item, name) !== undefined);
    return declareUris(document, joinPointer(pointer, Math.max(index, 0)), path, uris);
  }
  if (!isObject(value)) return undefined;
  if (member(value, name) !== undefined) return declareUris(document, joinPointer(pointer, name), rest, uris);
  const nested = rest.reduceRight<Json>((inner, key) => objectFrom([[key, inner]]), items);
  return append(document, pointer, objectFrom([[name, nested]]));
}
