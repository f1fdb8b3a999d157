import type { Quad } from "@rdfjs/types";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../diagnostics/limits.js";
import { placeAtOffset, type TextDocument } from "../diagnostics/place.js";
import { loadPackage } from "./load-package.js";

const FORMAT = "application/rdf+xml";
const oxigraph = (): typeof import("oxigraph") => loadPackage("oxigraph") as never;

export const isRdfXml = (text: string): boolean => /^\s*<(\?xml|!|[\w:]+\s[^>]*xmlns)/.test(text);

/** Entities that quote each other make gigabytes of a few lines, and the library would write them all out. */
function refuseVastEntities(source: Pick<TextDocument, "file" | "text">): void {
  const sizes = new Map<string, number>();
  const addedBy = (text: string): number =>
    [...text.matchAll(/&([^\s&;]+);/g)].reduce((sum, [, name = ""]) => sum + (sizes.get(name) ?? 0), 0);
  const declarations = [...source.text.matchAll(/<!ENTITY\s*(?:%\s*)?([^\s<]+)\s+(?:"([^"]*)"|'([^']*)')/g)];
  for (const [, name = "", double, single] of declarations) {
    const value = double ?? single ?? "";
    sizes.set(name, Math.max(sizes.get(name) ?? 0, value.length + addedBy(value)));
  }
  if (!declarations[0] || addedBy(source.text) <= LIMITS.fileBytes) return;
  const message = `XML entities expand to more than ${describeBytes(LIMITS.fileBytes)}`;
  throw new BblocksError(error("limit-exceeded", message, placeAtOffset(source, declarations[0].index)));
}

/** The triples and namespaces of RDF/XML. Throws a `BblocksError` for a syntax fault. */
export function parseRdfXml(
  { file, text }: Pick<TextDocument, "file" | "text">,
  base: string,
): { quads: Quad[]; prefixes: Record<string, string> } {
  refuseVastEntities({ file, text });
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
