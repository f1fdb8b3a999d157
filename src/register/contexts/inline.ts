import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { entriesOf, isObject, type Json, member, objectFrom } from "../../json/value.js";
import { type ContextSource, usableContext } from "../../rdf/jsonld/contexts.js";
import {
  type Definition,
  HOLD_IRIS,
  isNamespace,
  mergeTerms,
  NO_TERMS,
  readDefinition,
  type Terms,
} from "./definitions.js";

/** A JSON-LD context, and where it is written. */
export interface WrittenContext {
  /** What `@context` holds: a map of terms, a URL, or a list of those. */
  value: Json;
  document: ParsedDocument;
  /** Of `value` in the document. */
  pointer: string;
}

/** A context that needs no other file, and whose IRIs need no prefix. */
export interface InlinedContext {
  terms: Terms;
  /** Those that its IRIs were written with. */
  prefixes: Map<string, string>;
}

/** No annotation stands for these, so the pipeline loses them too. */
const LOST_SETTINGS = ["@language", "@direction", "@propagate"];

async function inline(context: Json, load: (url: string) => Promise<Json[]>, chain: string[]): Promise<Terms> {
  if (typeof context === "string")
    return chain.includes(context) ? NO_TERMS : inline(await load(context), load, [...chain, context]);
  if (Array.isArray(context)) {
    let terms = NO_TERMS;
    for (const part of context) terms = part === null ? NO_TERMS : mergeTerms(terms, await inline(part, load, chain));
    return terms;
  }
  if (!isObject(context)) return NO_TERMS;
  const terms = new Map<string, Definition>();
  for (const [name, value] of entriesOf(context)) {
    if (name === "@import") continue;
    const scoped = member(value, "@context");
    terms.set(name, { ...readDefinition(value), scoped: scoped ? await inline(scoped, load, chain) : undefined });
  }
  return mergeTerms(await inline(context["@import"] ?? null, load, chain), terms);
}

/** @param scopes the innermost first */
function expanded(iri: Json, scopes: Terms[], prefixes: Map<string, string>, seen: string[] = []): Json {
  const [, prefix, local] = (typeof iri === "string" && /^([^:]+):(?!\/\/)(.*)$/s.exec(iri)) || [];
  if (prefix === undefined || seen.includes(prefix)) return iri;
  const written = scopes.find((terms) => terms.has(prefix))?.get(prefix)?.keywords["@id"];
  const namespace = written && expanded(written, scopes, prefixes, [...seen, prefix]);
  if (typeof namespace !== "string" || namespace.startsWith("@")) return iri;
  if (isNamespace(namespace) && !prefixes.has(prefix)) prefixes.set(prefix, namespace);
  return namespace + local;
}

function expandAll(terms: Terms, outer: Terms[], prefixes: Map<string, string>): Terms {
  const scopes = [terms, ...outer];
  const expandOne = ({ keywords, scoped }: Definition): Definition => ({
    keywords: objectFrom(
      entriesOf(keywords).map(([key, it]) => [key, HOLD_IRIS.includes(key) ? expanded(it, scopes, prefixes) : it]),
    ),
    scoped: scoped && expandAll(scoped, scopes, prefixes),
  });
  return new Map([...terms].map(([name, definition]) => [name, expandOne(definition)]));
}

/** Merges contexts, the later winning. Never throws for a fault in the input. */
export async function inlineContexts(
  contexts: WrittenContext[],
  loader: ContextSource,
  diagnostics: Diagnostic[],
): Promise<InlinedContext> {
  let terms = NO_TERMS;
  for (const { value, document, pointer } of contexts) {
    const load = (url: string): Promise<Json[]> =>
      loader.load(url, undefined, diagnostics).catch((thrown) => {
        for (const fault of diagnosticsOf(thrown)) {
          const message = `the context ${fault.file ?? url}: ${fault.message}`;
          diagnostics.push(fault.line === undefined ? { ...fault, ...document.place(pointer), message } : fault);
        }
        return [];
      });
    const own = await inline(usableContext(value, document, pointer, diagnostics), load, []);
    for (const name of LOST_SETTINGS.filter((it) => own.get(it)?.keywords["@id"] != null)) {
      const message = `"${name}" for a whole context is left out of the assembled one, as by the OGC pipeline`;
      const hint = name === "@propagate" ? undefined : "give it in the definition of each term";
      diagnostics.push(warning("invalid-context", message, { ...document.place(`${pointer}/${name}`), hint }));
    }
    terms = mergeTerms(terms, own);
  }
  const prefixes = new Map<string, string>();
  return { terms: expandAll(terms, [], prefixes), prefixes };
}
