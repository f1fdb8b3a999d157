// A prefix that gets another IRI changes every rule that uses it, and is one change to its author.
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached, memoized } from "../../../cache.js";
import { SH } from "../../graph.js";
import { ShapesGraph } from "../model/shapes-graph.js";

export interface NamespaceMove {
  prefix: string;
  from: string;
  to: string;
}

/** The same for both versions of a file, wherever its block lies. */
export const endingOf = ({ turtle }: ShapesGraph): string => turtle.file.split("/").slice(-2).join("/");

/** Those of the file and of its queries. */
const prefixesOf = memoized(
  (file: ShapesGraph): Map<string, string> =>
    new Map([
      ...file.graph.quads.flatMap(({ subject, predicate, object }): [string, string][] =>
        predicate.value === `${SH}namespace`
          ? file.values(subject, "prefix").map(({ value }) => [value, object.value])
          : [...object.value.matchAll(/\bprefix ([\w.-]*): *<([^>\s]*)>/gi)].map(([, name = "", iri = ""]) => [
              name,
              iri,
            ]),
      ),
      ...Object.entries(file.turtle.prefixes),
    ]),
);

export function movesBetween(oldFiles: ShapesGraph[], newFiles: ShapesGraph[]): NamespaceMove[] {
  const moves = new Map<string, NamespaceMove>();
  for (const old of oldFiles) {
    for (const now of newFiles.filter((it) => endingOf(it) === endingOf(old))) {
      for (const [prefix, from] of prefixesOf(old)) {
        const to = prefixesOf(now).get(prefix);
        if (from && to && to !== from) moves.set(from, { prefix, from, to });
      }
    }
  }
  return [...moves.values()];
}

const versionsOf = memoized((_: ShapesGraph) => new Map<string, ShapesGraph>());

/** A file as it would be after the moves. It only explains a change: no proof rests on it. */
export const afterMoves = (file: ShapesGraph, moves: NamespaceMove[]): ShapesGraph =>
  cached(versionsOf(file), JSON.stringify(moves), () => rewritten(file, moves));

function rewritten({ turtle }: ShapesGraph, moves: NamespaceMove[]): ShapesGraph {
  const movedIri = (iri: string): string => {
    // An IRI with more steps after the namespace lies in another one.
    const move = moves.find(({ from }) => iri.startsWith(from) && !/[/#]/.test(iri.slice(from.length)));
    return move ? move.to + iri.slice(move.from.length) : iri;
  };
  const { namedNode, literal, quad } = DataFactory;
  const moved = (term: Term): Term => {
    if (term.termType === "BlankNode") return term;
    const value = movedIri(term.value).replace(/(?<=<)[^<>\s]+(?=>)/g, movedIri);
    if (term.termType !== "Literal") return value === term.value ? term : namedNode(value);
    const isSame = value === term.value && movedIri(term.datatype.value) === term.datatype.value;
    return isSame ? term : literal(value, term.language || namedNode(movedIri(term.datatype.value)));
  };
  return new ShapesGraph({
    ...turtle,
    quads: turtle.quads.map((it) =>
      quad(moved(it.subject) as never, moved(it.predicate) as never, moved(it.object) as never),
    ),
    prefixes: Object.fromEntries(Object.entries(turtle.prefixes).map(([name, iri]) => [name, movedIri(iri)])),
  });
}
