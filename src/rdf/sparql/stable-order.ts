import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { keyOf } from "../graph.js";

/**
 * The store's order changes from run to run, as do its labels for the blank nodes that a query makes. Files written
 * from the triples must not, so each such node is told from the others by its surroundings, and named by its rank.
 */
export function inStableOrder(quads: Quad[], fresh: Set<string>, makeBlank: () => Term): Quad[] {
  let ranks = new Map([...fresh].map((label) => [label, 0]));
  const isFresh = (term: Term): boolean => term.termType === "BlankNode" && fresh.has(term.value);
  const masked = (term: Term): string => (isFresh(term) ? `_:${ranks.get(term.value)}` : keyOf(term));
  const textOf = ({ subject, predicate, object }: Quad): string => [subject, predicate, object].map(masked).join(" ");
  for (let kinds = 0; kinds < new Set(ranks.values()).size; ) {
    kinds = new Set(ranks.values()).size;
    const around = new Map([...ranks].map(([label, rank]) => [label, [String(rank)]]));
    for (const quad of quads) {
      for (const end of ["subject", "object"] as const) {
        if (isFresh(quad[end])) around.get(quad[end].value)?.push(`${end} ${textOf(quad)}`);
      }
    }
    const signatures = [...around].map(([label, texts]) => [label, texts.sort().join("\n")] as const);
    const order = new Map(
      signatures
        .map(([, text]) => text)
        .sort()
        .map((text, rank) => [text, rank]),
    );
    ranks = new Map(signatures.map(([label, text]) => [label, order.get(text) ?? 0]));
  }
  const named = new Map<string, Term>();
  const renamed = (term: Term): never => {
    if (isFresh(term) && !named.has(term.value)) named.set(term.value, makeBlank());
    return (isFresh(term) ? named.get(term.value) : term) as never;
  };
  return quads
    .map((quad) => ({ quad, text: textOf(quad) }))
    .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)))
    .map(({ quad }) => DataFactory.quad(renamed(quad.subject), quad.predicate as never, renamed(quad.object)));
}
