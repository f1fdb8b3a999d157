import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, member } from "../../json/value.js";
import { aroundOf } from "./loader.js";
import type { SchemaFile } from "./schema-file.js";
import type { RefSite, Resource, Subschema } from "./subschema.js";
import { decodeUriPart, encodePointer } from "./uri.js";

export interface Miss {
  cause: string;
  hint?: string;
}

const OTHER_SPELLING = new Map([
  ["$defs", "definitions"],
  ["definitions", "$defs"],
]);

function nearestPointer(root: Json | undefined, tokens: string[]): string | undefined {
  let value = root;
  let pointer = "";
  for (const token of tokens) {
    const keys = isObject(value) ? Object.keys(value) : [];
    const key = member(value, token) !== undefined ? token : (nearest(token, keys) ?? OTHER_SPELLING.get(token));
    value = key === undefined ? undefined : member(value, key);
    if (key === undefined || value === undefined) return undefined;
    pointer = joinPointer(pointer, key);
  }
  return pointer;
}

/** A fragment that was written for a file, as it reads now that a schema is composed around that file. */
export function movedFragment(
  { document }: SchemaFile,
  resource: Resource,
  fragment: string,
  { holder }: RefSite,
): string | undefined {
  const moved = resource.pointer === "" ? aroundOf(document)?.pointer : undefined;
  if (moved === undefined) return undefined;
  // Under a path the file describes a part of the data, so its own "#" means that part.
  if (fragment === "") {
    return holder.resource.document === document && moved.includes("/properties/") ? encodePointer(moved) : undefined;
  }
  const isMoved = fragment.startsWith("/") && valueAt(document.value, moved + decodeUriPart(fragment)) !== undefined;
  return isMoved ? encodePointer(moved) + fragment : undefined;
}

/** The subschema that a fragment, a JSON pointer or an anchor, names in a resource. */
export function followFragment(file: SchemaFile, resource: Resource, fragment: string): Subschema | Miss {
  const decoded = decodeUriPart(fragment);
  const { document } = file;
  const base = (): Json | undefined => valueAt(document.value, resource.pointer);
  if (decoded !== "" && !decoded.startsWith("/")) {
    const anchored = resource.anchors.get(decoded);
    if (anchored) return anchored;
    const meant =
      nearest(decoded, resource.anchors.keys()) ??
      nearestPointer(base(), splitPointer(`/${decoded}`)) ??
      nearestPointer(base(), ["$defs", decoded]);
    return { cause: `${document.file} has no anchor "${decoded}"`, hint: didYouMean(meant && `#${meant}`) };
  }
  const tokens = splitPointer(decoded);
  const target = file.at(joinPointer(resource.pointer, ...tokens));
  if (target) return target;
  if (valueAt(base(), decoded) !== undefined)
    return { cause: `what stands at ${decoded} in ${document.file} is not a schema` };
  const meant = nearestPointer(base(), tokens);
  return { cause: `${document.file} has nothing at ${decoded}`, hint: didYouMean(meant && `#${meant}`) };
}
