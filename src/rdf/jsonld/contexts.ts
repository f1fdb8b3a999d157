import { type Diagnostic, info, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, member, objectFrom, toPlainJson } from "../../json/value.js";

type Written = Pick<ParsedDocument, "url" | "place">;

/** As in rdflib, a key that is no keyword is passed over and the term stays. Undefined for what defines nothing. */
function usableDefinition(
  value: Json,
  document: Written,
  pointer: string,
  diagnostics: Diagnostic[],
): Json | undefined {
  if (!isObject(value)) return value === null || typeof value === "string" ? value : undefined;
  const kept = entriesOf(value).filter(([key]) => key.startsWith("@"));
  const strays = Object.keys(value).filter((key) => !key.startsWith("@"));
  if (kept.length === 0 && strays.length > 0) return undefined;
  for (const key of strays) {
    const message = `"${key}" is no JSON-LD keyword, and has no effect in the definition of a term`;
    diagnostics.push(info("invalid-context", message, document.place(joinPointer(pointer, key))));
  }
  const scoped = (inner: Json): Json[] => usableContext(inner, document, `${pointer}/@context`, diagnostics);
  return objectFrom(kept.map(([key, item]) => [key, key === "@context" ? scoped(item) : item]));
}

/** A context as a list, with absolute addresses, and without the terms that would make JSON-LD refuse all of it. */
export function usableContext(value: Json, document: Written, pointer: string, diagnostics: Diagnostic[]): Json[] {
  if (Array.isArray(value))
    return value.flatMap((it, index) => usableContext(it, document, joinPointer(pointer, index), diagnostics));
  const absolute = (url: Json): Json =>
    typeof url === "string" && URL.canParse(url, document.url) ? new URL(url, document.url).href : url;
  if (!isObject(value)) return [absolute(value)];
  // A whole context file, pasted in.
  if (Object.hasOwn(value, "@context"))
    return usableContext(value["@context"] as Json, document, `${pointer}/@context`, diagnostics);
  const terms = entriesOf(value).flatMap(([term, definition]): [string, Json][] => {
    if (term.startsWith("@")) return [[term, term === "@import" ? absolute(definition) : definition]];
    const usable = usableDefinition(definition, document, joinPointer(pointer, term), diagnostics);
    if (usable !== undefined) return [[term, usable]];
    const message = `the term "${term}" is left out: expected an IRI or a map of @-keywords, found ${previewJson(definition, 60)}`;
    diagnostics.push(warning("invalid-context", message, document.place(joinPointer(pointer, term))));
    return [];
  });
  return [toPlainJson(objectFrom(terms))];
}

/** The addresses of other contexts, at any depth. */
export function addressesIn(context: Json): string[] {
  if (typeof context === "string") return [context];
  if (Array.isArray(context)) return context.flatMap(addressesIn);
  const inner = isObject(context)
    ? Object.values(context).map((definition) => member(definition, "@context") ?? null)
    : [];
  return [member(context, "@import"), ...inner].flatMap((it) => (it ? addressesIn(it) : []));
}

/** Reads the contexts that other contexts and documents name. */
export interface ContextSource {
  /** @param beside the path of the document, whose folder may also hold its context */
  load(url: string, beside: string | undefined, diagnostics: Diagnostic[]): Promise<Json[]>;
}
