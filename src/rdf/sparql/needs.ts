/** Most queries of a register ask for a class or property that the document lacks. Those need not be run. */
import { RDF } from "../graph.js";
import { elementsOf, type Group, isGroup, isSubquery, isTriples } from "./outline.js";
import { iriOf, type Token } from "./tokens.js";

/** The IRIs that data must hold for a group to match: all in the list, and of a union those of some branch. */
export type Needs = (string | { union: Needs[] })[];

function ofTriples(tokens: Token[]): string[] {
  // These paths can match without their predicates.
  if (tokens.some(({ text }) => /^[*?|!]$/.test(text))) return [];
  return tokens.flatMap((token, index) => {
    const iri = token.text === "a" ? `${RDF}type` : iriOf(token);
    return iri && /^[a-z][\w+.-]*:[^\\]*$/i.test(iri) && tokens[index - 1]?.text !== "^^" ? iri : [];
  });
}

export function needsOf(group: Group): Needs {
  if (isSubquery(group)) return [];
  return elementsOf(group).flatMap((element): Needs => {
    if (isGroup(element[0])) return [{ union: element.filter(isGroup).map(needsOf) }];
    return isTriples(element) ? ofTriples(element) : [];
  });
}

export function areMet(needs: Needs, holds: (iri: string) => boolean): boolean {
  return needs.every((need) =>
    typeof need === "string" ? holds(need) : need.union.some((branch) => areMet(branch, holds)),
  );
}
