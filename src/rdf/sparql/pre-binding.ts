import { aliasOf, isGroup, isSubquery, rewrite, selectOf } from "./outline.js";
import { compose, everyToken, isWord, QueryFault, type Token, variableOf } from "./tokens.js";

/** Stands where the pattern goes that binds the variables. No query can hold it as a word. */
export const BINDING = "<binding point>";

const INSTEAD: Record<string, string> = {
  MINUS: "write FILTER NOT EXISTS { ... }",
  VALUES: "write FILTER (?name IN (...))",
};

/** SHACL forbids the forms in which a variable that is bound beforehand would have no clear meaning. */
export function refuseForbidden(tokens: Token[]): void {
  for (const token of everyToken(tokens)) {
    const keyword = token.text.toUpperCase();
    if (isWord(token, "MINUS", "VALUES")) {
      throw new QueryFault(`SHACL forbids ${keyword} in a constraint`, token.at, INSTEAD[keyword]);
    }
    const select = isGroup(token) && isSubquery(token) ? selectOf(token.inner) : undefined;
    if (select && !select.projection.some((item) => variableOf(item) === "this")) {
      throw new QueryFault("SHACL forbids a subquery that does not select $this by name", token.at);
    }
  }
}

export function refuseAssignments(tokens: Token[], bound: string[]): void {
  for (const token of everyToken(tokens)) {
    const name = aliasOf(token);
    if (name && bound.includes(name)) {
      throw new QueryFault(`$${name} is bound beforehand, so SHACL forbids giving it a value with AS`, token.at);
    }
  }
}

/** oxigraph cannot bind a variable beforehand, so every group starts with a pattern that does, as in SHACL's definition. */
export function withBindingPoints(tokens: Token[]): Token[] {
  const short = tokens.findIndex((token, index) => isWord(token, "CONSTRUCT") && isWord(tokens[index + 1], "WHERE"));
  const template = short < 0 ? [] : structuredClone(tokens.slice(short + 2, short + 3));
  const long = tokens.toSpliced(short + 1, 0, ...template);
  const outer = long.filter(isGroup).find(isSubquery);
  // Around a lone subquery there is no group yet.
  if (outer) outer.inner = compose(outer.at, "{ % }", outer.inner);
  return rewrite(long, { group: (group) => void group.inner.unshift({ text: BINDING, at: group.at }) });
}
