import { dirname, resolve } from "node:path";
import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, member, objectFrom, toPlainJson } from "../../json/value.js";
import { isOpenIn } from "../../register/references.js";
import type { Register } from "../../register/register.js";

/** The site serves its context only through a Link header on an HTML page. */
const SCHEMA_ORG = /^https?:\/\/schema\.org\/?$/;
const SCHEMA_ORG_CONTEXT = "https://schema.org/docs/jsonldcontext.json";

type Written = Pick<ParsedDocument, "url" | "place">;

function isDefinition(value: Json): boolean {
  return (
    value === null ||
    typeof value === "string" ||
    (isObject(value) && Object.keys(value).every((key) => key.startsWith("@")))
  );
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
    if (term.startsWith("@") || isDefinition(definition))
      return [[term, term === "@import" ? absolute(definition) : definition]];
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
export class ContextLoader {
  /** Named by the register's own files, and so fetched like its schemas. */
  private readonly trusted = new Set<string>();
  private readonly loaded = new Map<string, Json[]>();

  /** @param fetches whether an address that only a document names may be fetched */
  constructor(
    private readonly register: Register,
    private readonly fetches: boolean,
  ) {}

  trust(context: Json): void {
    for (const url of addressesIn(context)) this.trusted.add(url);
  }

  /** @param beside the path of the document, whose folder may also hold its context */
  async load(url: string, beside: string | undefined, diagnostics: Diagnostic[]): Promise<Json[]> {
    const { store, root, sourcesDir } = this.register;
    const path = url.startsWith("file:") ? store.pathOf(url) : undefined;
    const folders = [root, sourcesDir, ...(beside === undefined ? [] : [dirname(resolve(beside))])];
    if (url.startsWith("file:") && (path === undefined || !isOpenIn(folders, path))) {
      throw new BblocksError(
        error("outside-register", "is hidden, or lies outside the register and the document's folder", {
          file: path && store.nameOf(path),
        }),
      );
    }
    const known = this.loaded.get(url);
    if (known) return known;
    const offline = !this.fetches && !this.trusted.has(url);
    const document = await store.load(SCHEMA_ORG.test(url) ? SCHEMA_ORG_CONTEXT : url, { offline });
    const value = member(document.value, "@context");
    if (value === undefined)
      throw new BblocksError(error("invalid-context", 'has no "@context"', { file: document.file }));
    const context = usableContext(value, document, "/@context", diagnostics);
    if (!document.url.startsWith("file:") && addressesIn(context).some((it) => it.startsWith("file:"))) {
      throw new BblocksError(error("ref-forbidden", "is fetched, and names a local file", { file: document.file }));
    }
    if (this.trusted.has(url)) this.trust(context);
    this.loaded.set(url, context);
    return context;
  }
}
