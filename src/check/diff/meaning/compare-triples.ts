import type { Term } from "@rdfjs/types";
import { valueAt } from "../../../json/pointer.js";
import { type Json, stringsOf } from "../../../json/value.js";
import { keyOfTriple, XSD } from "../../../rdf/graph.js";
import { type Path, pointerOf } from "../../../rdf/jsonld/trace.js";
import type { DocumentGraph } from "../../../rdf/transform/graph-of.js";

/** A triple that only one of two graphs has. */
export interface OddTriple {
  /** As in N-Triples. Every blank node is `[]`, so that its label makes no difference. */
  text: string;
  /** The keys and the text of the record that it comes from. */
  sources: string[];
  pointer?: string;
}

function termText(term: Term): string {
  if (term.termType !== "Literal") return term.termType === "NamedNode" ? `<${term.value}>` : "[]";
  const { language, datatype, value } = term;
  const suffix = language ? `@${language}` : datatype.value === `${XSD}string` ? "" : `^^<${datatype.value}>`;
  return JSON.stringify(value) + suffix;
}

function keysAlong(path: Path): string[] {
  return path ? [...keysAlong(path.parent), String(path.key)] : [];
}

function triplesOf({ quads, statements = [], json = null }: DocumentGraph): OddTriple[] {
  const written = new Map(statements.map((it) => [keyOfTriple(it.quad), it]));
  return [...new Map(quads.map((it) => [keyOfTriple(it), it]))].map(([key, { subject, predicate, object }]) => {
    const { property, value, graph } = written.get(key) ?? {};
    const terms = [subject, predicate, object, ...(graph ? [graph] : [])];
    const own: Json | undefined = value && valueAt(json, pointerOf(value));
    return {
      text: `${terms.map(termText).join(" ")} .`,
      sources: [...keysAlong(value ?? property), ...stringsOf(own)],
      pointer: property && pointerOf(property),
    };
  });
}

/** The triples that only the old graph has, and those that only the new one has. */
export function oddTriples(before: DocumentGraph, after: DocumentGraph): [OddTriple[], OddTriple[]] {
  const [old, now] = [triplesOf(before), triplesOf(after)];
  const only = (some: OddTriple[], others: OddTriple[]): OddTriple[] => {
    const counts = new Map<string, number>();
    for (const { text } of others) counts.set(text, (counts.get(text) ?? 0) + 1);
    return some.filter(({ text }) => (counts.set(text, (counts.get(text) ?? 0) - 1).get(text) as number) < 0);
  };
  return [only(old, now), only(now, old)];
}
