import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { entriesOf, isObject, type Json, member, objectFrom } from "../../json/value.js";
import { ActiveContext, ContextFault } from "../../rdf/jsonld/active-context.js";
import { type ContextSource, flawsOf, usableContext } from "../../rdf/jsonld/contexts.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import {
  type Definition,
  HOLD_IRIS,
  isNamespace,
  mergeTerms,
  NO_TERMS,
  readDefinition,
  type Terms,
} from "./definitions.js";
import { lossesOf, type WrittenFlaw } from "./losses.js";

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
  flaws: WrittenFlaw[];
}

/** Contexts are checked before any document is known, and a document always has a base. */
export const ANY_BASE = "file:///";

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
  if (typeof namespace !== "string" || isReserved(namespace)) return iri;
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
  let merged = NO_TERMS;
  const [parts, loaded]: [Json[], Map<string, Json[]>] = [[], new Map()];
  for (const { value, document, pointer } of contexts) {
    const load = (url: string): Promise<Json[]> =>
      loader.load(url, undefined, diagnostics).catch((thrown) => {
        for (const fault of diagnosticsOf(thrown)) {
          const message = `the context ${fault.file ?? url}: ${fault.message}`;
          diagnostics.push(fault.line === undefined ? { ...fault, ...document.place(pointer), message } : fault);
        }
        return [];
      });
    const own = usableContext(value, document, pointer, diagnostics);
    parts.push(...own);
    merged = mergeTerms(merged, await inline(own, async (url) => loaded.set(url, await load(url)).get(url) ?? [], []));
  }
  const prefixes = new Map<string, string>();
  const terms = expandAll(merged, [], prefixes);
  try {
    const [root, remote] = [new ActiveContext(ANY_BASE), (url: string): Json[] => loaded.get(url) ?? []];
    const standard = root.derive(parts, parts, "embedded", remote);
    return { terms, prefixes, flaws: [...flawsOf(standard), ...lossesOf(parts, root, standard, terms, remote)] };
  } catch (thrown) {
    if (!(thrown instanceof ContextFault)) throw thrown;
    const [{ document, pointer }] = contexts as [WrittenContext];
    const message = `${thrown.message}; that part is ignored, and other JSON-LD processors refuse this context`;
    diagnostics.push(warning("invalid-context", message, document.place(pointer)));
    return { terms, prefixes, flaws: [] };
  }
}
