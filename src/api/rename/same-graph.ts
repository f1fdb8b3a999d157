import { createHash } from "node:crypto";
import type { Quad, Term } from "@rdfjs/types";
import { cached } from "../../cache.js";

/** How the terms of a graph are written for a comparison. */
export interface Wording {
  iri(iri: string): string;
  text(literal: string): string;
}

type Label = (node: string) => string;

function linesOf(quads: Quad[], wording: Wording, label: Label): string[] {
  const word = (term: Term): string => {
    if (term.termType === "BlankNode") return label(term.value);
    if (term.termType !== "Literal") return term.termType === "DefaultGraph" ? "" : `<${wording.iri(term.value)}>`;
    const kind = term.language ? `@${term.language}` : `^^<${wording.iri(term.datatype.value)}>`;
    return JSON.stringify(wording.text(term.value)) + (kind.endsWith("XMLSchema#string>") ? "" : kind);
  };
  return quads.map((quad) => [quad.subject, quad.predicate, quad.object, quad.graph].map(word).join(" ").trim());
}

/** Labels each blank node by what surrounds it, ever further out, until that tells no more of them apart. */
function byNeighbours(quads: Quad[], wording: Wording): string[] {
  let labels = new Map<string, string>();
  for (let classes = -1; ; ) {
    const lines = linesOf(quads, wording, (node) => labels.get(node) ?? "[]");
    const distinct = new Set(labels.values()).size;
    if (distinct === classes) return lines;
    classes = distinct;
    const around = new Map<string, Set<string>>();
    for (const [index, { subject, object, graph }] of quads.entries())
      for (const [role, term] of [subject, object, graph].entries())
        if (term.termType === "BlankNode")
          cached(around, term.value, () => new Set()).add(role + (lines[index] as string));
    labels = new Map(
      [...around].map(([node, set]) => [
        node,
        createHash("sha1")
          .update([...set].sort().join("\n"))
          .digest("hex"),
      ]),
    );
  }
}

/** How one graph differs from another, whatever their blank nodes are called. Undefined where it does not. */
export function graphDifference(
  expected: Quad[],
  asExpected: Wording,
  found: Quad[],
  asFound: Wording,
): string | undefined {
  const compare = (write: (quads: Quad[], wording: Wording) => string[]): string | undefined => {
    const [wanted, given] = [new Set(write(expected, asExpected)), new Set(write(found, asFound))];
    const [lost, gained] = [[...wanted].find((it) => !given.has(it)), [...given].find((it) => !wanted.has(it))];
    return [lost && `lacks ${lost}`, gained && `has ${gained}`].filter(Boolean).join(", and ") || undefined;
  };
  const inOrder = (quads: Quad[], wording: Wording): string[] => {
    const labels = new Map<string, string>();
    return linesOf(quads, wording, (node) => cached(labels, node, () => `_:${labels.size}`));
  };
  if (compare(inOrder) === undefined) return undefined;
  return (
    compare((quads, wording) => linesOf(quads, wording, () => "[]")) ??
    (compare(byNeighbours) && "joins its blank nodes in another way")
  );
}
