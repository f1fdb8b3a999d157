import type { Quad } from "@rdfjs/types";
import { memoized } from "../../cache.js";
import { type Diagnostic, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import { ActiveContext, ContextFault, type TermDefinition } from "./active-context.js";
import { addressesIn, type ContextSource, usableContext } from "./contexts.js";
import { DocumentReader } from "./read-document.js";
import { DocumentFault, type Scopes } from "./read-object.js";
import { type Path, pointerOf, type Statement, type WrittenNode } from "./trace.js";
import { Triples } from "./triples.js";
import { droppedBy, invalidJsonLd, unreadContext } from "./uplift-faults.js";

export interface UpliftOptions {
  /** What applies before the document's own `@context`. Each is prepared once for as long as it is the same object. */
  contexts: Json[];
  base: string;
  loader: ContextSource;
  /** Whether a context may lie in the document's folder, though that is outside the register. */
  isRecord?: boolean;
}

export interface Uplifted {
  /** All in the default graph. `statements` tells which stand in a named one. */
  quads: Quad[];
  statements: Statement[];
  nodes: WrittenNode[];
  /** Those in force at the document's top. */
  prefixes: Record<string, string>;
}

/** Roughly in terms. Past it the prepared contexts are let go, so that a harvest's memory stays flat. */
const MAX_PREPARED = 100_000;

/** Stops a walk, which starts again once the context is there. */
class NotLoaded extends Error {
  constructor(readonly url: string) {
    super(url);
  }
}

/** The contexts of one document. */
class DocumentScopes implements Scopes {
  readonly loaded = new Map<string, Json[]>();
  readonly diagnostics: Diagnostic[] = [];
  /** Where the last `@context` stands. */
  path: Path;
  top?: ActiveContext;

  constructor(private readonly document: ParsedDocument) {}

  readonly remote = (url: string): Json[] => {
    const context = this.loaded.get(url);
    if (!context) throw new NotLoaded(url);
    return context;
  };

  embedded(outer: ActiveContext, local: Json, path: Path): ActiveContext {
    this.path = path;
    const usable = usableContext(local, this.document, pointerOf(path), this.diagnostics);
    // Whether a file may be read depends on the document that names it, so that is asked even if it is prepared.
    for (const url of addressesIn(usable)) if (url.startsWith("file:")) this.remote(url);
    const context = outer.derive(JSON.stringify(usable), usable, "embedded", this.remote);
    if (!path?.parent) this.top = context;
    return context;
  }

  scoped(outer: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext {
    return term?.scoped === undefined ? outer : outer.derive(term, term.scoped, use, this.remote);
  }
}

const roots = new WeakMap<ContextSource, Map<string, ActiveContext>>();

function startOf({ contexts, base, loader }: UpliftOptions, scopes: DocumentScopes): ActiveContext {
  const byBase = roots.get(loader) ?? new Map<string, ActiveContext>();
  let root = byBase.get(base);
  if (!root || root.family.size > MAX_PREPARED) root = new ActiveContext(base);
  roots.set(loader, byBase.set(base, root));
  return contexts.reduce((outer: ActiveContext, local) => outer.derive(local, local, "embedded", scopes.remote), root);
}

/** Parsing has made `1.0` and `1` the same number. Only where the text has such a number is its place worked out. */
function fractionsIn(document: ParsedDocument): (value: number, path: Path) => boolean {
  let written: Set<number> | undefined;
  return (value, path) => {
    written ??= new Set(
      document.text.match(/(?<=[:,[\s])-?\d+(\.0+|(\.\d+)?e[-+]?\d+)(?=\s*([,\]}#\n]|$))/gi)?.map(Number),
    );
    const span = written.has(value) ? document.span(pointerOf(path)) : undefined;
    return span !== undefined && /^-?\d+[.e]/i.test(document.text.slice(span.start, span.end));
  };
}

const prefixesOf = memoized(
  (context: ActiveContext): Record<string, string> =>
    Object.fromEntries(
      [...context.allTerms()].flatMap(([name, { iri }]) => (iri && /[/#]$/.test(iri) ? [[name, iri]] : [])),
    ),
);

/** JSON-LD to RDF. Adds what is dropped to `diagnostics`; throws a `BblocksError` for a document that is no JSON-LD. */
export async function uplift(
  document: ParsedDocument,
  options: UpliftOptions,
  diagnostics: Diagnostic[],
): Promise<Uplifted> {
  const scopes = new DocumentScopes(document);
  for (;;) {
    const triples = new Triples(fractionsIn(document));
    scopes.diagnostics.length = 0;
    try {
      const start = startOf(options, scopes);
      new DocumentReader(scopes, triples).read(document.value, start, undefined);
      const { statements, nodes, losses } = triples;
      diagnostics.push(...scopes.diagnostics, ...droppedBy(losses, document));
      return {
        quads: statements.map(({ quad }) => quad),
        statements,
        nodes,
        prefixes: prefixesOf(scopes.top ?? start),
      };
    } catch (thrown) {
      if (thrown instanceof DocumentFault) throw invalidJsonLd(thrown.message, document, thrown.path);
      if (thrown instanceof ContextFault) throw invalidJsonLd(thrown.message, document, scopes.path);
      if (!(thrown instanceof NotLoaded)) throw thrown;
      const context = await options.loader
        .load(thrown.url, options.isRecord ? document.path : undefined, diagnostics)
        .catch((fault) => Promise.reject(unreadContext(thrown.url, diagnosticsOf(fault), document, scopes.path)));
      scopes.loaded.set(thrown.url, context);
    }
  }
}
