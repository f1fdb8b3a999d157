import type { Quad } from "@rdfjs/types";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import type { TextDocument } from "../diagnostics/place.js";
import { loadPackage } from "./load-package.js";

const FORMAT = "application/rdf+xml";
const oxigraph = (): typeof import("oxigraph") => loadPackage("oxigraph") as never;

export const isRdfXml = (text: string): boolean => /^\s*<(\?xml|!|[\w:]+\s[^>]*xmlns)/.test(text);

/** The triples and namespaces of RDF/XML. Throws a `BblocksError` for a syntax fault. */
export function parseRdfXml(
  { file, text }: Pick<TextDocument, "file" | "text">,
  base: string,
): { quads: Quad[]; prefixes: Record<string, string> } {
  try {
    const store = new (oxigraph().Store)();
    store.load(text, { format: FORMAT, base_iri: base });
    const declared = [...text.matchAll(/xmlns:([\w.-]+)=["']([^"'&]+)/g)].map(([, name, iri]) => [name, iri]);
    // The store gives the latest triple first.
    return { quads: (store.match() as unknown as Quad[]).reverse(), prefixes: Object.fromEntries(declared) };
  } catch (thrown) {
    throw new BblocksError(error("syntax", `not valid RDF/XML: ${(thrown as Error).message}`, { file }));
  }
}

/** Throws the library's error for a graph that RDF/XML cannot hold. */
export function writeRdfXml(quads: Quad[]): string {
  const { Store, defaultGraph } = oxigraph();
  return `${new Store(quads as never).dump({ format: FORMAT, from_graph_name: defaultGraph() })}\n`;
}
