// Any spelling of a graph, as triples that know their lines.
import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached, once } from "../../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf, error, isError, warning } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import { type ParsedDocument, type Place, placeAtOffset, type TextDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import type { ContextSource } from "../../rdf/jsonld/contexts.js";
import { resolveIri } from "../../rdf/jsonld/iri.js";
import { pointerOf, type Statement, type WrittenNode } from "../../rdf/jsonld/trace.js";
import { uplift } from "../../rdf/jsonld/uplift.js";
import { parseTurtle } from "../../rdf/parse-turtle.js";
import type { SourceGraph } from "./graph.js";
import { NO_BASE_SCHEME } from "./relative-iris.js";
import type { GraphSyntax } from "./syntax.js";

export interface GraphReading {
  loader: ContextSource;
  base: string;
  /** Throws a `BblocksError` for a text that is no JSON. */
  parseJson(source: TextDocument, notes: Diagnostic[]): ParsedDocument;
}

function refuseTooMany(triples: number, { file }: TextDocument): void {
  if (triples <= LIMITS.graphTriples) return;
  const message = `one graph may have at most ${LIMITS.graphTriples.toLocaleString("en")} triples`;
  const hint = "split it into several files, or write one record on each line of JSON Lines";
  throw new BblocksError(error("limit-exceeded", message, { file, hint }));
}

/** @param contexts what applies before the document's own */
export async function graphOfJson(
  document: ParsedDocument,
  { loader, base }: Omit<GraphReading, "parseJson">,
  notes: Diagnostic[],
  contexts: Json[] = [],
): Promise<SourceGraph> {
  // Without the text, `1.0` is the integer that the standard makes of it, and not rdflib's double.
  const { statements, nodes } = await uplift(
    { ...document, text: "" },
    { contexts, base, loader, isRecord: true, isWrittenBack: true },
    notes,
  );
  refuseTooMany(statements.length, document);
  const fullest = once(() => {
    const byTerm = new Map<string, WrittenNode>();
    for (const node of nodes)
      if (node.size > cached(byTerm, node.term.value, () => node).size) byTerm.set(node.term.value, node);
    return byTerm;
  });
  const [first] = nodes;
  const isTop = first && first.path === undefined && statements.some(({ quad }) => quad.subject === first.term);
  return {
    statements,
    top: isTop ? first.term : undefined,
    placeOf(index, part) {
      const { property, value } = statements[index] as Statement;
      return document.place(pointerOf(part === "key" ? property : value));
    },
    placeOfSubject(index) {
      const statement = statements[index];
      const node = statement && fullest().get(statement.quad.subject.value);
      return document.place(pointerOf(node ? node.path : statement?.property));
    },
  };
}

async function graphOfRdf(source: TextDocument, { base }: GraphReading, notes: Diagnostic[]): Promise<SourceGraph> {
  const turtle = await parseTurtle(source, {
    baseIri: base,
    hasGraphs: true,
    onCount: (triples) => refuseTooMany(triples, source),
  });
  const { quads } = turtle;
  const quoting = quads.find(({ subject, object }) => subject.termType === "Quad" || object.termType === "Quad");
  if (quoting)
    throw new BblocksError(
      error("invalid-jsonld", "JSON-LD cannot hold a triple about a triple", turtle.place(quoting)),
    );
  const placeOf = (index: number, part: "subject" | "predicate" | "object"): Place => {
    const quad = quads[index];
    return quad ? (turtle.placeOf?.(quad[part]) ?? turtle.place(quad)) : { file: source.file };
  };
  const relative = quads.findIndex(({ predicate }) => predicate.value.startsWith(NO_BASE_SCHEME));
  if (relative >= 0) {
    const message = "a property has a relative IRI, so JSON-LD will drop its key";
    notes.push(warning("frame-changed", message, { ...placeOf(relative, "predicate"), hint: "give --base-uri" }));
  }
  return {
    statements: quads.map((quad) => ({ quad, graph: quad.graph.termType === "DefaultGraph" ? undefined : quad.graph })),
    placeOf: (index, part) => placeOf(index, part === "key" ? "predicate" : "object"),
    placeOfSubject: (index) => placeOf(index, "subject"),
  };
}

interface Script {
  document: ParsedDocument;
  /** Its offset in the page. */
  start: number;
}

/** The scripts of a page are one graph. They are read as the items of one array, so that they share blank nodes. */
function documentOfScripts(page: TextDocument, scripts: Script[]): ParsedDocument {
  const place = (pointer: string, part: "key" | "value" = "key"): Place => {
    const [, index = 0, inner = ""] = /^\/(\d+)(.*)$/s.exec(pointer) ?? [];
    const { document, start } = scripts[Number(index)] as Script;
    return placeAtOffset(page, start + ((document.span(inner, part) ?? document.span(inner))?.start ?? 0));
  };
  return { ...page, value: scripts.map(({ document }) => document.value), span: () => undefined, place };
}

async function graphOfPage(page: TextDocument, reading: GraphReading, notes: Diagnostic[]): Promise<SourceGraph> {
  const { scripts, base } = (await import("./html-scripts.js")).readPage(page.text);
  if (scripts.length === 0)
    throw new BblocksError(
      error("no-records", 'the page has no <script type="application/ld+json">', { file: page.file }),
    );
  const [parsed, unread]: [Script[], Diagnostic[][]] = [[], []];
  for (const { text, start } of scripts) {
    const found: Diagnostic[] = [];
    let document: ParsedDocument | undefined;
    try {
      document = reading.parseJson({ ...page, text }, found);
    } catch (thrown) {
      found.push(...diagnosticsOf(thrown));
    }
    const lines = found.length > 0 ? text.split(/(?<=\n|\r(?!\n))/) : [];
    const placed = found.map((it) => {
      const offset = lines.slice(0, (it.line ?? 1) - 1).join("").length + (it.column ?? 1) - 1;
      return { ...it, ...placeAtOffset(page, start + offset) };
    });
    if (!document || placed.some(isError)) unread.push(placed);
    else {
      parsed.push({ document, start });
      notes.push(...placed);
    }
  }
  const inPage = { ...reading, base: base === undefined ? reading.base : resolveIri(base, reading.base) };
  const read = (some: Script[], into: Diagnostic[]) => graphOfJson(documentOfScripts(page, some), inPage, into);
  const graph = await read(parsed, notes).catch(async () => {
    // A script about something else, such as the site's menu, does not cost the page its records.
    const sound: Script[] = [];
    for (const script of parsed)
      await read([script], []).then(
        () => sound.push(script),
        (thrown) => unread.push(diagnosticsOf(thrown)),
      );
    return read(sound, notes);
  });
  return { ...graph, unread };
}

/** Adds what is dropped to `notes`. Throws a `BblocksError` for a text that cannot be read. */
export function graphOfText(
  source: TextDocument,
  syntax: GraphSyntax,
  reading: GraphReading,
  notes: Diagnostic[],
): Promise<SourceGraph> {
  if (syntax === "rdf") return graphOfRdf(source, reading, notes);
  if (syntax === "html") return graphOfPage(source, reading, notes);
  const hint = "a graph can be JSON-LD, Turtle, TriG, N-Triples, N-Quads, or the scripts of an HTML page";
  throw new BblocksError(error("syntax", "this is XML, which is not read", { file: source.file, hint }));
}

/** The same triples, with one namespace in the place of another. */
export function withNamespace(source: SourceGraph, from: string, to: string): SourceGraph {
  const { namedNode, literal, quad } = DataFactory;
  const moved = (term: Term): Term => {
    if (term.termType === "Literal")
      return term.datatype.value.startsWith(from) ? literal(term.value, moved(term.datatype) as never) : term;
    return term.termType === "NamedNode" && term.value.startsWith(from)
      ? namedNode(to + term.value.slice(from.length))
      : term;
  };
  const convert = ({ subject, predicate, object }: Quad): Quad =>
    quad(...([subject, predicate, object].map(moved) as [never, never, never]));
  return { ...source, statements: source.statements.map((it) => ({ ...it, quad: convert(it.quad) })) };
}
