/** As much of SPARQL's grammar as rewriting a query needs. Whether a query is well-formed is for the engine to say. */
import { everyToken, isWord, type Token, variableOf } from "./tokens.js";

export const AGGREGATES = ["COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"];
const CLAUSES = ["GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES"];

export type Group = Token & { inner: Token[] };

export const isGroup = (token: Token | undefined): token is Group => token?.text === "{";
export const isSubquery = (group: Group): boolean => isWord(group.inner[0], "SELECT");

/** A SELECT, cut up so that its parts joined give it back. */
export interface Select {
  /** Up to and with SELECT, DISTINCT or REDUCED. */
  head: Token[];
  projection: Token[];
  /** FROM and WHERE. */
  link: Token[];
  where: Group;
  /** GROUP BY, HAVING and so on, each with its keyword. */
  clauses: Token[][];
}

function clausesIn(tokens: Token[]): Token[][] {
  const clauses: Token[][] = [];
  for (const token of tokens) {
    if (clauses.length === 0 || isWord(token, ...CLAUSES)) clauses.push([]);
    clauses.at(-1)?.push(token);
  }
  return clauses;
}

export function selectOf(tokens: Token[]): Select | undefined {
  const start = tokens.findIndex((token) => isWord(token, "SELECT"));
  const where = tokens.find(isGroup);
  if (start < 0 || !where) return undefined;
  const first = start + (isWord(tokens[start + 1], "DISTINCT", "REDUCED") ? 2 : 1);
  const last = tokens.findIndex((token) => token === where || isWord(token, "FROM", "WHERE"));
  const clauses = clausesIn(tokens.slice(tokens.indexOf(where) + 1));
  const link = tokens.slice(last, tokens.indexOf(where));
  return { head: tokens.slice(0, first), projection: tokens.slice(first, last), link, where, clauses };
}

export function joined({ head, projection, link, where, clauses }: Select): Token[] {
  return [...head, ...projection, ...link, where, ...clauses.flat()];
}

export function clauseOf({ clauses }: Select, keyword: string): Token[] {
  return clauses.find(([first]) => isWord(first, keyword)) ?? [];
}

export function isAggregated(select: Select): boolean {
  const isAggregate = (token: Token): boolean => isWord(token, "GROUP", "HAVING", ...AGGREGATES);
  return everyToken([...select.projection, ...select.clauses.flat()]).some(isAggregate);
}

/** The `?name` of `(... AS ?name)`. */
export function aliasOf(token: Token | undefined): string | undefined {
  return isWord(token?.inner?.at(-2), "AS") ? variableOf(token?.inner?.at(-1)) : undefined;
}

/** What stands between the commas of a call. */
export function argumentsOf(tokens: Token[]): Token[][] {
  const all: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ",") all.push([]);
    else all.at(-1)?.push(token);
  }
  return all.filter((argument) => argument.length > 0);
}

/** The patterns to match in a query or an update; templates and inline data are none. */
export function wheresOf(tokens: Token[]): Group[] {
  return tokens.filter(
    (token, index): token is Group =>
      isGroup(token) &&
      !isWord(tokens[index - 1], "CONSTRUCT", "INSERT", "DELETE", "DATA") &&
      !isWord(tokens[index - 2], "VALUES"),
  );
}

/** What a group is made of: runs of triples, groups joined by UNION, and each FILTER, BIND, OPTIONAL and the like. */
export function elementsOf({ inner }: Group): Token[][] {
  const elements: Token[][] = [];
  let isOpen = false;
  for (const [index, token] of inner.entries()) {
    const first = elements.at(-1)?.[0];
    const isLed = isOpen && !isTriples(first ? [first] : []);
    const continuesUnion = isWord(token, "UNION") || isWord(inner[index - 1], "UNION");
    if (!first || !(isLed || continuesUnion || (isOpen && isTriples([token])))) elements.push([]);
    const element = elements.at(-1) as Token[];
    element.push(token);
    isOpen = !(isGroup(token) || (token.text === "(" && isWord(element[0], "FILTER", "BIND")));
  }
  return elements;
}

export function isTriples([first]: Token[]): boolean {
  const keywords = ["FILTER", "BIND", "OPTIONAL", "MINUS", "GRAPH", "SERVICE", "VALUES", "LATERAL"];
  return !isGroup(first) && !isWord(first, ...keywords);
}

/** The groups nearest below some tokens, those of EXISTS in expressions too. */
function groupsIn(tokens: Token[]): Group[] {
  return tokens.flatMap((token, index) => {
    if (!isGroup(token)) return groupsIn(token.inner ?? []);
    return isWord(tokens[index - 2], "VALUES") ? [] : token;
  });
}

export interface Rewriter {
  select?(select: Select): void;
  group?(group: Group): void;
  /** ORDER BY and the like, which may also end a CONSTRUCT or an ASK. */
  clause?(clause: Token[]): Token[];
}

/** Visits every SELECT and every group of a query or an update, the innermost first. */
export function rewrite(tokens: Token[], rewriter: Rewriter): Token[] {
  const visit = (group: Group): void => {
    if (isSubquery(group)) group.inner = rewrite(group.inner, rewriter);
    else {
      groupsIn(group.inner).forEach(visit);
      rewriter.group?.(group);
    }
  };
  const select = selectOf(tokens);
  (select ? groupsIn(tokens) : wheresOf(tokens)).forEach(visit);
  if (select) rewriter.select?.(select);
  const result = select ? joined(select) : tokens;
  return rewriter.clause ? clausesIn(result).flatMap(rewriter.clause) : result;
}
