import { diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { entriesOf, isObject, type Json, stringsOf } from "../json/value.js";
import { addressesIn, type ContextSource, usableContext } from "../rdf/jsonld/contexts.js";
import type { Meanings } from "./meanings.js";

/** The keys of such a map are data, not names of properties. */
const MAPS = ["@index", "@language", "@id", "@type"];

/**
 * What the keys of each object of a document mean, with the document's own contexts applied.
 * Undefined where the document names a context that cannot be read, so that any name may mean anything.
 */
export async function meaningsByObject(
  document: ParsedDocument,
  top: Meanings,
  loader: ContextSource,
): Promise<Map<Json, Meanings> | undefined> {
  const loaded = new Map<string, Json[]>();
  const wanted = new Set<string>();
  const byObject = new Map<Json, Meanings>();
  const visit = (value: Json, outer: Meanings): void => {
    if (Array.isArray(value)) for (const item of value) visit(item, outer);
    if (!isObject(value)) return;
    const local = value["@context"] === undefined ? undefined : usableContext(value["@context"], document, "", []);
    for (const url of addressesIn(local ?? [])) wanted.add(url);
    if (wanted.size > loaded.size) return;
    const own = local ? outer.with(local, (url) => loaded.get(url) ?? []) : outer;
    const entries = entriesOf(value);
    const here = own.inside(entries.flatMap(([key, it]) => (own.keywordOf(key) === "@type" ? stringsOf(it) : [])));
    byObject.set(value, here);
    for (const [key, inner] of entries) {
      if (typeof inner !== "object" || key === "@context" || here.keywordOf(key) === "@value") continue;
      const { type, container = [] } = here.context.term(key) ?? {};
      const isMap = isObject(inner) && container.some((it) => MAPS.includes(it));
      if (type !== "@json") visit(isMap ? (Object.values(inner) as Json[]) : inner, here.below(key));
    }
  };
  try {
    // A walk that meets an address starts again once the context is there.
    for (visit(document.value, top); wanted.size > loaded.size; visit(document.value, top)) {
      for (const url of wanted) {
        const context = loaded.get(url) ?? (await loader.load(url, undefined, []));
        loaded.set(url, context);
        for (const inner of addressesIn(context)) wanted.add(inner);
      }
    }
    return byObject;
  } catch (thrown) {
    return void diagnosticsOf(thrown);
  }
}
