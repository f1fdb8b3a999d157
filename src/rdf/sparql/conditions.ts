/** The outline of what a query asks of its variables. It guides a search; only running the query gives a verdict. */
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { TYPE, XSD } from "../graph.js";
import type { PropertyPath } from "../shacl/model/path.js";
import { withFullIris } from "./prefixes.js";
import type { QuerySource } from "./query.js";
import { iriOf, isWord, QueryFault, type Token, tokensOf, variableOf } from "./tokens.js";

const { literal, namedNode } = DataFactory;

/** A variable's name, or a constant. */
export type Operand = string | Term;

export type Condition =
  | { is: "all" | "any"; parts: Condition[] }
  | { is: "not"; part: Condition }
  /** Without a path, any predicate will do. */
  | { is: "triple"; subject: Operand; path?: PropertyPath; object: Operand }
  /** A comparison or a function, in capitals: `=`, `IN`, `REGEX`, `STRLEN <`. */
  | { is: "test"; name: string; operands: Operand[] };

const UNKNOWN: Condition = { is: "all", parts: [] };
const REPEATS = { "*": "zeroOrMore", "+": "oneOrMore", "?": "zeroOrOne" } as const;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

function split(tokens: Token[], sign: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === sign) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}

/** Takes one term from the front. What is not understood counts as a variable of its own. */
function takeOperand(tokens: Token[]): Operand {
  const token = tokens.shift();
  if (!token) return "";
  const { text } = token;
  if (isWord(token, "STR") && tokens[0]?.inner) return takeOperand([...(tokens.shift()?.inner ?? [])]);
  const quoted = /^("""|'''|"|')(.*)\1$/s.exec(text)?.[2]?.replace(/\\(.)/g, (_, it) => ESCAPES[it] ?? it);
  if (quoted !== undefined) {
    if (tokens[0]?.text === "^^") return literal(quoted, namedNode(iriOf(tokens.splice(0, 2)[1]) ?? ""));
    return literal(quoted, tokens[0]?.text.startsWith("@") ? tokens.shift()?.text.slice(1) : undefined);
  }
  if (/^(true|false)$/.test(text)) return literal(text, namedNode(`${XSD}boolean`));
  if (/^[-+]?\.?\d/.test(text)) return literal(text, namedNode(XSD + (/[.e]/i.test(text) ? "decimal" : "integer")));
  const iri = iriOf(token);
  return iri === undefined ? (variableOf(token) ?? `#${token.at}`) : namedNode(iri);
}

function takeStep(tokens: Token[]): PropertyPath {
  const token = tokens.shift();
  if (token?.text === "^") return { kind: "inverse", parts: [takeStep(tokens)] };
  const iri = token?.text === "a" ? TYPE : iriOf(token);
  const inner = token?.inner ? takePath([...token.inner]) : undefined;
  const step: PropertyPath = iri ? { kind: "predicate", iri } : (inner ?? { kind: "illFormed", parts: [] });
  const kind = REPEATS[tokens[0]?.text as keyof typeof REPEATS];
  return kind && tokens.shift() ? { kind, parts: [step] } : step;
}

function takePath(tokens: Token[], sign = "|"): PropertyPath {
  const take = (): PropertyPath => (sign === "|" ? takePath(tokens, "/") : takeStep(tokens));
  const parts = [take()];
  while (tokens[0]?.text === sign && tokens.shift()) parts.push(take());
  return parts.length === 1 ? (parts[0] as PropertyPath) : { kind: sign === "|" ? "alternative" : "sequence", parts };
}

class ConditionReader {
  /** @param ownPath what `$PATH` stands for */
  constructor(private readonly ownPath?: PropertyPath) {}

  group(written: Token[] = []): Condition {
    const [tokens, parts] = [[...written], [] as Condition[]];
    const upTo = (...brackets: string[]): Token[] =>
      tokens.splice(0, tokens.findIndex(({ text }) => brackets.includes(text)) + 1 || tokens.length);
    for (let token = tokens[0]; token; token = tokens[0]) {
      if (token.text === ".") tokens.shift();
      else if (isWord(token, "SELECT")) return { is: "all", parts: [...parts, this.group(upTo("{").at(-1)?.inner)] };
      else if (isWord(token, "FILTER")) parts.push(this.expression(upTo("(", "{").slice(1)));
      else if (isWord(token, "MINUS")) parts.push({ is: "not", part: this.group(upTo("{").at(-1)?.inner) });
      else if (isWord(token, "OPTIONAL", "GRAPH", "SERVICE")) upTo("{");
      else if (isWord(token, "BIND")) upTo("(");
      else if (isWord(token, "VALUES")) parts.push(this.values(upTo("{")));
      else if (token.text === "{") {
        const groups = [tokens.shift()];
        while (isWord(tokens[0], "UNION")) groups.push(tokens.splice(0, 2)[1]);
        parts.push({ is: "any", parts: groups.map((it) => this.group(it?.inner)) });
      } else this.triples(this.node(tokens, parts), tokens, parts);
    }
    return { is: "all", parts };
  }

  private values([, variable, rows]: Token[]): Condition {
    const [operands, tokens] = [[variableOf(variable) ?? ""] as Operand[], [...(rows?.inner ?? [])]];
    while (tokens.length > 0) operands.push(takeOperand(tokens));
    return { is: "test", name: "IN", operands };
  }

  private node(tokens: Token[], parts: Condition[]): Operand {
    const inner = tokens[0]?.text === "[" ? tokens[0].inner : undefined;
    const operand = takeOperand(tokens);
    if (inner) this.triples(operand, [...inner], parts);
    return operand;
  }

  private triples(subject: Operand, tokens: Token[], parts: Condition[]): void {
    const takes = (sign: string): boolean => tokens[0]?.text === sign && tokens.shift() !== undefined;
    const startsVerb = (): boolean => /^(a$|[<?$^(])/.test(tokens[0]?.text ?? "");
    for (let goesOn = true; goesOn && startsVerb(); goesOn = takes(";")) {
      const variable = variableOf(tokens[0]) && variableOf(tokens.shift());
      const path = variable ? (variable === "PATH" ? this.ownPath : undefined) : takePath(tokens);
      do parts.push({ is: "triple", subject, path, object: this.node(tokens, parts) });
      while (takes(","));
    }
  }

  private expression(tokens: Token[]): Condition {
    for (const [sign, is] of [["||", "any"] as const, ["&&", "all"] as const]) {
      const parts = split(tokens, sign);
      if (parts.length > 1) return { is, parts: parts.map((it) => this.expression(it)) };
    }
    const [first, second] = tokens;
    const denial = tokens.findIndex((it, index) => isWord(it, "NOT") || (index === 0 && it.text === "!"));
    if (denial >= 0) return { is: "not", part: this.expression(tokens.toSpliced(denial, 1)) };
    if (first?.inner && !second) return this.expression(first.inner);
    if (isWord(first, "EXISTS")) return this.group(second?.inner);
    const listed = (token?: Token): Operand[] => split(token?.inner ?? [], ",").map(takeOperand);
    const sign = tokens.findIndex((it) => /^([!<>]?=|[<>]|IN)$/i.test(it.text));
    if (sign < 0)
      return first && second ? { is: "test", name: first.text.toUpperCase(), operands: listed(second) } : UNKNOWN;
    const name = (tokens[sign] as Token).text.toUpperCase();
    const right = name === "IN" ? listed(tokens[sign + 1]) : [takeOperand(tokens.slice(sign + 1))];
    return isWord(first, "STRLEN")
      ? { is: "test", name: `STRLEN ${name}`, operands: [...listed(second), ...right] }
      : { is: "test", name, operands: [takeOperand(tokens.slice(0, sign)), ...right] };
  }
}

/** Of a query that cannot be read, it says nothing. */
export function conditionOf({ text, prefixes }: QuerySource, ownPath?: PropertyPath): Condition {
  try {
    const body = withFullIris(tokensOf(text), prefixes).find((it) => it.text === "{");
    return new ConditionReader(ownPath).group(body?.inner);
  } catch (thrown) {
    if (thrown instanceof QueryFault) return UNKNOWN;
    throw thrown;
  }
}
