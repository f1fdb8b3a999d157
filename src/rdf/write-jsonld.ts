import type { Quad, Term } from "@rdfjs/types";
import { cached } from "../cache.js";
import { type Json, type JsonObject, objectFrom } from "../json/value.js";
import { RDF, XSD } from "./graph.js";
import { Curies, escapedIri, languageTagOf } from "./write-turtle.js";

type Nodes = Map<string, Map<string, Json[]>>;

/**
 * Statements as flattened JSON-LD whose context has only prefixes, so that any processor reads the same from it.
 * @param labelStart keeps the blank nodes of several graphs in one file apart
 */
export function writeJsonLd(quads: Quad[], prefixes: Record<string, string> = {}, labelStart = "b"): JsonObject {
  // A prefix named like the scheme of an IRI would change that IRI.
  const schemes = new Set(
    quads.flatMap(({ subject, predicate, object }) =>
      [subject, predicate, object].map(({ value }) => value.split(":", 1)[0]),
    ),
  );
  const curies = new Curies(Object.fromEntries(Object.entries(prefixes).filter(([name]) => !schemes.has(name))));
  const labels = new Map<string, string>();
  const iri = (value: string): string => curies.of(value) ?? escapedIri(value);
  const idOf = ({ termType, value }: Term): string =>
    termType === "BlankNode" ? cached(labels, value, () => `_:${labelStart}${labels.size + 1}`) : iri(value);
  const written = (term: Term): Json => {
    if (term.termType !== "Literal") return { "@id": idOf(term) };
    const { value, language, datatype } = term;
    if (language) return { "@value": value, "@language": languageTagOf(language) };
    if (datatype.value === `${XSD}integer` && /^(0|-?[1-9]\d{0,14})$/.test(value)) return Number(value);
    if (datatype.value === `${XSD}boolean` && /^(true|false)$/.test(value)) return value === "true";
    return datatype.value === `${XSD}string` ? value : { "@value": value, "@type": iri(datatype.value) };
  };
  const graphs = new Map<string, Nodes>([["", new Map()]]);
  for (const { subject, predicate, object, graph } of quads) {
    const nodes = cached(graphs, graph.termType === "DefaultGraph" ? "" : idOf(graph), () => new Map());
    const node = cached(nodes, idOf(subject), () => new Map());
    const isType = predicate.value === `${RDF}type` && object.termType !== "Literal";
    cached(node, isType ? "@type" : iri(predicate.value), () => []).push(isType ? idOf(object) : written(object));
  }
  const only = (all: Json[]): Json => {
    const values = [...new Map(all.map((it) => [JSON.stringify(it), it])).values()];
    return values.length === 1 ? (values[0] as Json) : values;
  };
  const listed = (nodes: Nodes): Json[] =>
    [...nodes].map(([id, node]) =>
      objectFrom([["@id", id], ...[...node].map(([key, all]) => [key, only(all)] as const)]),
    );
  const all = [...graphs].flatMap(([name, nodes]) =>
    name === "" ? listed(nodes) : { "@id": name, "@graph": listed(nodes) },
  );
  return { "@context": objectFrom([...curies.used].sort()), "@graph": all };
}
