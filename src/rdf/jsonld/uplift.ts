import type { Quad } from "@rdfjs/types";
import { cached, memoized } from "../../cache.js";
import { type Diagnostic, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import { ActiveContext, ContextFault } from "./active-context.js";
import type { ContextSource } from "./contexts.js";
import { DocumentContexts, NotLoaded } from "./document-contexts.js";
import { DocumentReader } from "./read-document.js";
import { DocumentFault } from "./read-object.js";
import { type Path, pointerOf, type Statement, type WrittenNode } from "./trace.js";
import { Triples } from "./triples.js";
import { describeFlaws, invalidJsonLd, unreadContext } from "./uplift-faults.js";

export interface UpliftOptions {
  /** What applies before the document's own `@context`. Each is prepared once for as long as it is the same object. */
  contexts: Json[];
  base: string;
  loader: ContextSource;
  /** Whether a context may lie in the document's folder, though that is outside the register. */
  isRecord?: boolean;
  /** Whether a node that is dropped for its `@id` is an error, as it is where shapes are to see every node. */
  needsEveryNode?: boolean;
  /** Whether the triples become JSON again, which can hold an `@id` with a space, and should have all that the document has. */
  isWrittenBack?: boolean;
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

/** What the documents of one run share: the first context for each base, and what has been said of context files. */
const sharedBy = memoized((_: ContextSource) => ({ roots: new Map<string, ActiveContext>(), told: new Set<string>() }));

function startOf({ contexts, base, loader }: UpliftOptions, scopes: DocumentContexts): ActiveContext {
  const { roots } = sharedBy(loader);
  if ((roots.get(base)?.family.size ?? 0) > MAX_PREPARED) roots.delete(base);
  const root = cached(roots, base, () => new ActiveContext(base));
  return contexts.reduce((outer: ActiveContext, local) => outer.derive(local, local, "embedded", scopes.remote), root);
}

const WHOLE_FRACTION = /(?<=[:,[\s])-?\d+(\.0+|(\.\d+)?e[-+]?\d+)(?=\s*([,\]}#\n]|$))/gi;
/** Its end alone, which is much quicker to look for. */
const FRACTION_END = /(\.0+|e[-+]?\d+)\s*([,\]}#\n]|$)/i;

/** Parsing has made `1.0` and `1` the same number. Only where the text has such a number is its place worked out. */
function fractionsIn(document: ParsedDocument): (value: number, path: Path) => boolean {
  let written: Set<number> | undefined;
  return (value, path) => {
    written ??= new Set(FRACTION_END.test(document.text) ? document.text.match(WHOLE_FRACTION)?.map(Number) : []);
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

/** JSON-LD to RDF. Adds what is dropped or nonstandard to `diagnostics`. Throws a `BblocksError` for what has no reading. */
export async function uplift(
  document: ParsedDocument,
  options: UpliftOptions,
  diagnostics: Diagnostic[],
): Promise<Uplifted> {
  const scopes = new DocumentContexts(document);
  for (;;) {
    const triples = new Triples(fractionsIn(document), options.isWrittenBack);
    try {
      const start = startOf(options, scopes);
      start.family.prefixFlaws.clear();
      new DocumentReader(scopes, triples).read(document.value, start, undefined);
      const { statements, nodes, flaws } = triples;
      diagnostics.push(
        ...scopes.warnings(start.family, sharedBy(options.loader).told),
        ...describeFlaws(flaws, document, options.needsEveryNode),
      );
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
