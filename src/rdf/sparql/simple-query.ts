/** Reads the queries that our own index can answer: triple patterns, unions, OPTIONAL, MINUS, VALUES and filters on terms. */
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { TYPE } from "../graph.js";
import { aliasOf, elementsOf, type Group, isGroup, isSubquery, isTriples, selectOf } from "./outline.js";
import { iriOf, isWord, type Token, variableOf } from "./tokens.js";

/** A constant, or the name of a variable. */
export type Operand = Term | string;
export type TriplePattern = [subject: Operand, predicate: Operand, object: Operand];

export type Test =
  | { kind: "and" | "or"; tests: Test[] }
  | { kind: "not"; test: Test }
  | { kind: "exists"; pattern: GraphPattern }
  | { kind: "equal"; operands: [Operand, Operand] }
  | { kind: "bound"; variable: string }
  | { kind: "termType"; operand: Operand; termType: string };

export type Element =
  | { kind: "triples"; triples: TriplePattern[] }
  | { kind: "values"; variable: string; terms: Term[] }
  | { kind: "union"; branches: GraphPattern[] }
  | { kind: "optional" | "minus"; pattern: GraphPattern };

export interface GraphPattern {
  elements: Element[];
  filters: Test[];
}

export interface SimpleQuery {
  isDistinct: boolean;
  projection: [name: string, value: Operand][];
  where: GraphPattern;
}

/** Thrown at the first thing that only the engine can do. */
export const NOT_SIMPLE = Symbol("not simple");
function giveUp(): never {
  throw NOT_SIMPLE;
}

const TERM_TYPES: Record<string, string> = {
  ISIRI: "NamedNode",
  ISURI: "NamedNode",
  ISBLANK: "BlankNode",
  ISLITERAL: "Literal",
};

function operandOf(token: Token | undefined = giveUp()): Operand {
  const [iri, text] = [iriOf(token), /^"([^"\\]*)"$|^'([^'\\]*)'$/.exec(token.text)];
  if (iri !== undefined && /^[a-z][\w+.-]*:[^\\]*$/i.test(iri)) return DataFactory.namedNode(iri);
  if (text) return DataFactory.literal(text[1] ?? text[2] ?? "");
  // No variable can have this name.
  if (token.text === "[" && token.inner?.length === 0) return `[${token.at}]`;
  return variableOf(token) ?? giveUp();
}

function splitAt(tokens: Token[], sign: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === sign) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

function triplesOf(tokens: Token[]): TriplePattern[] {
  return splitAt(tokens, ".").flatMap(([subject, ...rest]) =>
    splitAt(rest, ";").flatMap(([verb, ...objects]) => {
      const predicate = verb?.text === "a" ? DataFactory.namedNode(TYPE) : operandOf(verb);
      return splitAt(objects, ",").map(
        ([object, more]): TriplePattern => (more ? giveUp() : [operandOf(subject), predicate, operandOf(object)]),
      );
    }),
  );
}

function testOf(tokens: Token[]): Test {
  for (const [sign, kind] of [["||", "or"] as const, ["&&", "and"] as const]) {
    const parts = splitAt(tokens, sign);
    if (parts.length > 1) return { kind, tests: parts.map(testOf) };
  }
  const [first = giveUp(), second, third] = tokens;
  if (tokens.length === 3 && (second?.text === "=" || second?.text === "!=")) {
    const test: Test = { kind: "equal", operands: [operandOf(first), operandOf(third)] };
    return second.text === "=" ? test : { kind: "not", test };
  }
  const isNegated = isWord(second, "NOT");
  const [word, list, rest] = tokens.slice(isNegated ? 2 : 1);
  if (isWord(word, "IN") && list?.text === "(" && !rest) {
    const tests = splitAt(list.inner ?? [], ",").map(
      ([item, more]): Test => (more ? giveUp() : { kind: "equal", operands: [operandOf(first), operandOf(item)] }),
    );
    if (tests.length === 0) giveUp();
    return isNegated ? { kind: "not", test: { kind: "or", tests } } : { kind: "or", tests };
  }
  // "!" binds more tightly than "=".
  if (tokens.some((token) => token.text.endsWith("=") || isWord(token, "IN"))) giveUp();
  if (first.text === "!" || isWord(first, "NOT")) return { kind: "not", test: testOf(tokens.slice(1)) };
  if (first.text === "(" && !second) return testOf(first.inner ?? []);
  if (!second || third) return giveUp();
  if (isWord(first, "EXISTS") && isGroup(second)) return { kind: "exists", pattern: patternOf(second, true) };
  const [argument, more] = second.text === "(" ? (second.inner ?? []) : [];
  const termType = TERM_TYPES[first.text.toUpperCase()];
  if (termType && !more) return { kind: "termType", operand: operandOf(argument), termType };
  return isWord(first, "BOUND") ? { kind: "bound", variable: variableOf(argument) ?? giveUp() } : giveUp();
}

function valuesOf([, variable, list = giveUp()]: Token[]): Element {
  const terms = (list.inner ?? []).map(operandOf).map((it) => (typeof it === "string" ? giveUp() : it));
  return { kind: "values", variable: variableOf(variable) ?? giveUp(), terms };
}

/** @param isSeeded whether variables come bound from outside, where engines differ on what MINUS, OPTIONAL and VALUES mean */
function patternOf(group: Group, isSeeded: boolean): GraphPattern {
  if (isSubquery(group)) giveUp();
  const pattern: GraphPattern = { elements: [], filters: [] };
  for (const element of elementsOf(group)) {
    const [keyword, inner] = element;
    if (isTriples(element)) pattern.elements.push({ kind: "triples", triples: triplesOf(element) });
    else if (isWord(keyword, "FILTER")) pattern.filters.push(testOf(element.slice(1)));
    else if (isWord(keyword, "VALUES") && !isSeeded) pattern.elements.push(valuesOf(element));
    else if (isGroup(keyword)) {
      pattern.elements.push({ kind: "union", branches: element.filter(isGroup).map((it) => patternOf(it, isSeeded)) });
    } else if (isWord(keyword, "OPTIONAL", "MINUS") && isGroup(inner) && !isSeeded) {
      pattern.elements.push({
        kind: isWord(keyword, "MINUS") ? "minus" : "optional",
        pattern: patternOf(inner, false),
      });
    } else giveUp();
  }
  return pattern;
}

/** Undefined for a query that needs the engine. The query is taken to be well-formed. */
export function simpleQueryOf(tokens: Token[], isPreBound: boolean): SimpleQuery | undefined {
  const select = selectOf(tokens);
  if (!select || select.clauses.length > 0 || select.link.length > 1 || !isWord(tokens[0], "SELECT")) return undefined;
  try {
    const projection = select.projection.map((item): [string, Operand] => {
      const name = aliasOf(item);
      if (name === undefined) return [variableOf(item) ?? giveUp(), operandOf(item)];
      return item.inner?.length === 3 ? [name, operandOf(item.inner[0])] : giveUp();
    });
    return { isDistinct: isWord(select.head[1], "DISTINCT"), projection, where: patternOf(select.where, isPreBound) };
  } catch (thrown) {
    if (thrown === NOT_SIMPLE) return undefined;
    throw thrown;
  }
}
