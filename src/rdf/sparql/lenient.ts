/** What rdflib, and so pySHACL, accepts beyond the standard, respelt as standard SPARQL with the same meaning. */
import {
  AGGREGATES,
  aliasOf,
  clauseOf,
  elementsOf,
  type Group,
  isAggregated,
  isGroup,
  rewrite,
  type Select,
} from "./outline.js";
import { compose, isWord, mentions, rename, type Token, variableOf } from "./tokens.js";

const earlier = (name: string, { at }: Token): string => `${name}__before${at}`;

/** BIND gives a bound variable a new value, and leaves it the old one if the expression fails. */
function rebindInGroup(group: Group): void {
  const elements = elementsOf(group);
  for (const [index, [keyword, bracket]] of elements.entries()) {
    const name = isWord(keyword, "BIND") ? aliasOf(bracket) : undefined;
    if (name === undefined || !bracket?.inner) continue;
    // A filter sees the end of its group, wherever it stands.
    const before = elements.slice(0, index).flatMap((element) => (isWord(element[0], "FILTER") ? [] : element));
    if (!mentions(before, name)) continue;
    const [expression, old] = [bracket.inner.slice(0, -2), earlier(name, bracket)];
    rename([...before, ...expression], name, old);
    bracket.inner = compose(bracket.at, `COALESCE(%, ?${old}) AS ?${name}`, expression);
  }
}

function rebindInProjection(select: Select): void {
  const nameOf = (item: Token): string | undefined => aliasOf(item) ?? variableOf(item);
  select.projection = select.projection.filter((item, index, all) => {
    const name = variableOf(item);
    return !name || !all.some((other, position) => nameOf(other) === name && (other.inner || position < index));
  });
  for (const [index, item] of select.projection.entries()) {
    const name = aliasOf(item);
    const scope = [select.where, ...clauseOf(select, "GROUP")];
    if (name === undefined || !mentions(scope, name)) continue;
    const expressions = select.projection.slice(0, index + 1).flatMap(({ inner = [] }) => inner.slice(0, -2));
    rename([...scope, ...clauseOf(select, "HAVING"), ...expressions], name, earlier(name, item));
  }
}

function sampled(tokens: Token[], known: Set<string | undefined>): Token[] {
  return tokens.flatMap((token, index) => {
    const [name, previous] = [variableOf(token), tokens[index - 1]];
    if (name) return known.has(name) || isWord(previous, "AS") ? token : compose(token.at, "SAMPLE(%)", [token]);
    if (!token.inner || isGroup(token) || isWord(previous, "BOUND", ...AGGREGATES)) return token;
    return { ...token, inner: sampled(token.inner, known) };
  });
}

/** A variable that is not grouped by stands for some value from the group. So `$this` is the focus node in each. */
function sampleUngrouped(select: Select): void {
  if (!isAggregated(select)) return;
  const known = new Set(clauseOf(select, "GROUP").map((key) => aliasOf(key) ?? variableOf(key)));
  const sampleIn = (keyword: string): void => {
    select.clauses = select.clauses.map((clause) => (isWord(clause[0], keyword) ? sampled(clause, known) : clause));
  };
  sampleIn("HAVING");
  const plain: string[] = [];
  select.projection = select.projection.flatMap((item) => {
    const name = variableOf(item);
    if (name && !known.has(name)) {
      plain.push(name);
      return compose(item.at, `(SAMPLE(?${name}) AS ?${name})`);
    }
    const result = sampled([item], known);
    known.add(aliasOf(item));
    return result;
  });
  for (const name of plain) known.add(name);
  sampleIn("ORDER");
}

/** GROUP_CONCAT takes IRIs and numbers too. */
function concatenateAnything(tokens: Token[]): void {
  for (const [index, token] of tokens.entries()) {
    const { inner, at } = token;
    if (!inner) continue;
    concatenateAnything(inner);
    if (!isWord(tokens[index - 1], "GROUP_CONCAT")) continue;
    const start = isWord(inner[0], "DISTINCT") ? 1 : 0;
    const separator = inner.findIndex(({ text }) => text === ";");
    const end = separator < 0 ? inner.length : separator;
    token.inner = compose(at, "% STR(%) %", inner.slice(0, start), inner.slice(start, end), inner.slice(end));
  }
}

export function asStandard(tokens: Token[]): Token[] {
  concatenateAnything(tokens);
  return rewrite(tokens, {
    group: rebindInGroup,
    select(select) {
      rebindInProjection(select);
      sampleUngrouped(select);
    },
  });
}
