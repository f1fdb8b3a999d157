import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";

/** A schema that stands for what is said at `pointer` in a file that is no schema. */
export function madeUpFor(document: ParsedDocument, pointer: string, url: string, value: Json): ParsedDocument {
  const place: ParsedDocument["place"] = (_, part) => document.place(pointer, part);
  return { ...document, url, value, place, span: () => undefined };
}
