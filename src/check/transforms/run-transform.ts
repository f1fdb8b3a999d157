import type { Quad } from "@rdfjs/types";
import { BblocksError, type Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, TextDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { type Json, member } from "../../json/value.js";
import { applyJq } from "../../model/shacl/jq.js";
import { frameGraph } from "../../rdf/frame/frame-graph.js";
import { ContextFault } from "../../rdf/jsonld/active-context.js";
import { resolveIri } from "../../rdf/jsonld/iri.js";
import type { Statement } from "../../rdf/jsonld/trace.js";
import { parseTurtle } from "../../rdf/parse-turtle.js";
import { datasetOf, graphOf, type RdfHost } from "../../rdf/transform/graph-of.js";
import { changeGraph, type Program, programFailed } from "../../rdf/transform/program.js";
import { writeJsonLd } from "../../rdf/write-jsonld.js";
import { writeNQuads, writeTurtle } from "../../rdf/write-turtle.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import { JSON_LD, JSON_TYPE, RDF_XML, TURTLE } from "../../register/transforms.js";
import { parseDocument } from "../../source/parse.js";
import { parseRdfXml, writeRdfXml } from "../../source/rdf-xml.js";
import { applyUpliftDefinition, documentOfProgram } from "./uplift-definition.js";

export interface Triples {
  quads: Quad[];
  prefixes: Record<string, string>;
  /** Of JSON-LD: these tell which triples stand in a named graph. */
  statements?: Statement[];
}

/** What a transform takes or gives. */
export interface Data extends TextDocument {
  mimeType: string;
  /** What the text says, where that is known already. */
  triples?: Triples;
}

export const jsonOf = (data: Data): ParsedDocument =>
  parseDocument(data, { syntax: data.mimeType.endsWith("yaml") ? "yaml" : "json", onDuplicate: () => undefined });

export async function triplesOf(data: Data, host: RdfHost, notes: Diagnostic[]): Promise<Triples> {
  if (data.triples) return data.triples;
  if (data.mimeType === TURTLE) return parseTurtle(data, { baseIri: LOCAL_BASE });
  if (data.mimeType === RDF_XML) return parseRdfXml(data, LOCAL_BASE);
  return graphOf({ document: jsonOf(data), base: LOCAL_BASE }, { contexts: [] }, host, notes);
}

function printTriples({ quads, prefixes }: Triples, mimeType: string): string {
  if (mimeType === JSON_LD || mimeType === JSON_TYPE) return stringifyJson(writeJsonLd(quads, prefixes));
  if (mimeType === RDF_XML) return writeRdfXml(quads);
  if (/n-?(triples|quads)$/.test(mimeType)) return writeNQuads(quads, (iri) => resolveIri(iri, LOCAL_BASE));
  return writeTurtle(quads, prefixes);
}

async function framed(program: Program, triples: Triples, host: RdfHost, notes: Diagnostic[]): Promise<Json> {
  try {
    return await frameGraph(datasetOf(triples), documentOfProgram(program), host.loader, notes, LOCAL_BASE);
  } catch (thrown) {
    throw thrown instanceof ContextFault ? programFailed(program, thrown.message) : thrown;
  }
}

async function run(
  program: Program,
  input: Data,
  mimeType: string,
  host: RdfHost,
  notes: Diagnostic[],
): Promise<string> {
  if (program.type === "jq") {
    const { value } = await applyJq(program, jsonOf(input));
    return typeof value === "string" && !mimeType.endsWith("json") ? value : stringifyJson(value);
  }
  if (program.type === "semantic-uplift") {
    const document = await applyUpliftDefinition(program, jsonOf(input));
    return printTriples(await graphOf({ document, base: LOCAL_BASE }, { contexts: [] }, host, notes), mimeType);
  }
  const triples = await triplesOf(input, host, notes);
  if (program.type !== "jsonld-frame")
    return printTriples({ ...triples, quads: await changeGraph(program, triples, host) }, mimeType);
  const value = await framed(program, triples, host, notes);
  if (mimeType !== JSON_TYPE) return stringifyJson(value);
  const { "@context": _, ...plain } = value as Record<string, Json>;
  return stringifyJson(member(plain, "@graph") ?? plain);
}

/** The text of a transform's output. Adds what is dropped on the way to `notes`. Throws a `BblocksError`. */
export function runTransform(
  program: Program,
  input: Data,
  mimeType: string,
  host: RdfHost,
  notes: Diagnostic[],
): Promise<string> {
  return run(program, input, mimeType, host, notes).catch((thrown) => {
    // The writer of RDF/XML refuses with an error of its own.
    throw !(thrown instanceof BblocksError) && mimeType === RDF_XML ? programFailed(program, thrown.message) : thrown;
  });
}
