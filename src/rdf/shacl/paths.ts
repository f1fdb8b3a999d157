import type { Term } from "@rdfjs/types";
import { distinctTerms, type Graph, keyOf, SH } from "../graph.js";

/** The distinct nodes that a path leads to. */
export type Path = (data: Graph, from: Term) => Term[];

function repeated(step: Path): Path {
  return (data, from) => {
    const reached = new Map(step(data, from).map((node) => [keyOf(node), node]));
    for (const node of reached.values()) for (const next of step(data, node)) reached.set(keyOf(next), next);
    return [...reached.values()];
  };
}

const orStaying =
  (path: Path): Path =>
  (data, from) =>
    distinctTerms([...path(data, from), from]);

/** Reads a `sh:path`. Throws for one that is ill-formed. */
export function pathOf(shapes: Graph, node: Term, isInverted = false): Path {
  if (node.termType === "NamedNode") {
    const predicate = node.value;
    return isInverted ? (data, from) => data.subjects(predicate, from) : (data, from) => data.objects(from, predicate);
  }
  const inner = (part: Term): Path => pathOf(shapes, part, isInverted);
  const steps = shapes.list(node)?.map(inner);
  if (steps) {
    if (isInverted) steps.reverse();
    return (data, from) => steps.reduce((nodes, step) => distinctTerms(nodes.flatMap((it) => step(data, it))), [from]);
  }
  const [alternatives, anyNumber, oneOrMore, atMostOne, inverse] = "alternative zeroOrMore oneOrMore zeroOrOne inverse"
    .split(" ")
    .map((kind) => shapes.objects(node, `${SH}${kind}Path`)[0]);
  const branches = alternatives && shapes.list(alternatives)?.map(inner);
  if (branches) return (data, from) => distinctTerms(branches.flatMap((branch) => branch(data, from)));
  if (anyNumber) return orStaying(repeated(inner(anyNumber)));
  if (oneOrMore) return repeated(inner(oneOrMore));
  if (atMostOne) return orStaying(inner(atMostOne));
  if (inverse) return pathOf(shapes, inverse, !isInverted);
  throw new Error("its sh:path is no property path");
}
