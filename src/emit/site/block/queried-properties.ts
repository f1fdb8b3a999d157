import { triplePatternsOf } from "../../../rdf/sparql/patterns.js";
import { withFullIris } from "../../../rdf/sparql/prefixes.js";
import type { QuerySource } from "../../../rdf/sparql/query.js";
import { everyToken, iriOf, isWord, QueryFault, type Token, tokensOf, variableOf } from "../../../rdf/sparql/tokens.js";

/** The `p` of each `(p AS ?path)`. */
function reportedPaths(tokens: Token[]): string[] {
  const all = everyToken(tokens);
  return all.flatMap((it, at) => (isWord(all[at + 1], "AS") && variableOf(all[at + 2]) === "path" && iriOf(it)) || []);
}

/** The properties that a query's rule is about: those that it looks at and its message names, or else that it reports. */
export function queriedProperties({ text, prefixes }: QuerySource, message = ""): string[] {
  try {
    const tokens = withFullIris(tokensOf(text), prefixes);
    const read = [...triplePatternsOf(tokens)].flatMap(({ verb }) => everyToken(verb).flatMap((it) => iriOf(it) ?? []));
    const words = new Set(message.split(/[^\p{L}\p{N}_-]+/u));
    const named = read.filter((iri) => words.has(iri.replace(/^.*[:/#]/, "")));
    return [...new Set(named.length > 0 ? named : reportedPaths(tokens))];
  } catch (thrown) {
    // The check of the examples reports a query that cannot be read.
    if (thrown instanceof QueryFault) return [];
    throw thrown;
  }
}
