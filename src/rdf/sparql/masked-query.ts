/**
 * Rewrites a query for data with masked literals (see masks.ts).
 * Patterns, results, `sameTerm` and `DISTINCT` work on terms, so the masks stay on there, and constants get one.
 * Comparison, ordering and arithmetic work on values, so the masks come off there.
 */
import { XSD } from "../graph.js";
import { CANONICAL, KEPT_BY_VALUE, MASK, needsMask } from "./masks.js";
import { aliasOf, argumentsOf, elementsOf, rewrite } from "./outline.js";
import { compose, everyToken, iriOf, isWord, type Token, variableOf } from "./tokens.js";

/** What the place of an expression asks of it. */
type Reading = "term" | "value";

/** Functions whose result does not depend on a mask, or that must see it. */
const OF_TERMS =
  `BOUND STR SAMETERM COUNT LANG ISIRI ISURI ISBLANK ISLITERAL STRLEN UCASE LCASE CONCAT CONTAINS STRSTARTS
  STRENDS STRBEFORE STRAFTER REGEX REPLACE IRI URI`.split(/\s+/);

function datatypeOfBare(text: string): string | undefined {
  if (!/^[+-]?\.?\d/.test(text)) return undefined;
  return XSD + (/e/i.test(text) ? "double" : text.includes(".") ? "decimal" : "integer");
}

function lexicalFormOf({ text }: Token): string | undefined {
  const decoded = (_: string, short = "", long = ""): string => String.fromCharCode(Number.parseInt(short + long, 16));
  return /^("""|'''|"|')(.*)\1$/s.exec(text)?.[2]?.replace(/\\u([\da-f]{4})|\\U0000([\da-f]{4})/gi, decoded);
}

/** Fills a template in which `%1`, `%2` and so on stand for the parts, each as often as needed. */
function fill({ at }: Token, template: string, ...parts: Token[][]): Token[] {
  const used = [...template.matchAll(/%(\d)/g)].map(([, number]) => parts[Number(number) - 1] ?? []);
  return compose(at, template.replace(/%\d/g, "% "), ...used);
}

const IS_MASKED = `isLiteral(%1) && STRSTARTS(STR(DATATYPE(%1)), "${MASK}")`;
const OWN_DATATYPE = `IRI(STRAFTER(STR(DATATYPE(%1)), "${MASK}"))`;
const VALUE = `(IF(${IS_MASKED}, STRDT(STR(%1), ${OWN_DATATYPE}), %1))`;
const DATATYPE = `IF(${IS_MASKED}, ${OWN_DATATYPE}, DATATYPE(%1))`;

const matches = (pattern: string): string => `REGEX(CONCAT(STR(%2), " ", %1), "${pattern}")`;
const STRDT = `STRDT(%1, IF(${matches(KEPT_BY_VALUE)} && !${matches(CANONICAL)}, IRI(CONCAT("${MASK}", STR(%2))), %2))`;

// MIN and MAX choose by value (%3 of the values %2), and must give the term (%1).
// So the group's masked terms are listed as "|value=lexical form,datatype;", and the chosen value is looked up.
const entryOf = (value: string): string => `CONCAT("|", STR(${value}), ",", STR(DATATYPE(${value})), "=")`;
const ENTRY = `CONCAT(${entryOf("%2")}, STR(%1), ",", STR(DATATYPE(%1)), ";")`;
const FOUND = `STRBEFORE(STRAFTER(GROUP_CONCAT(COALESCE(IF(${IS_MASKED}, ${ENTRY}, ""), "")), ${entryOf("%3")}), ";")`;
const EXTREME = `IF(COALESCE(${FOUND}, "") = "", %3, STRDT(STRBEFORE(${FOUND}, ","), IRI(STRAFTER(${FOUND}, ","))))`;

class MaskedQuery {
  /** For each masked constant, what the author wrote. */
  private readonly constants = new Map<Token, Token[]>();

  constructor(private readonly equalNumbers: string[]) {}

  /** Each literal that needs a mask becomes one token. */
  withConstantsMasked(tokens: Token[]): Token[] {
    const result: Token[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const isTyped = tokens[index + 1]?.text === "^^";
      const lexicalForm = isTyped ? lexicalFormOf(token) : token.text;
      const datatype = isTyped ? iriOf(tokens[index + 2]) : datatypeOfBare(token.text);
      if (lexicalForm && datatype && needsMask(lexicalForm, datatype) && !isWord(result.at(-1), "LIMIT", "OFFSET")) {
        const constant = { text: `"${lexicalForm}"^^<${MASK}${datatype}>`, at: token.at };
        this.constants.set(constant, tokens.slice(index, index + (isTyped ? 3 : 1)));
        result.push(constant);
        if (isTyped) index += 2;
      } else result.push(token.inner ? { ...token, inner: this.withConstantsMasked(token.inner) } : { ...token });
    }
    return result;
  }

  withExpressionsRead(tokens: Token[]): Token[] {
    return rewrite(tokens, {
      group: (group) => {
        group.inner = elementsOf(group).flatMap(([keyword, ...rest]) => {
          const first = keyword as Token;
          if (isWord(first, "FILTER")) return fill(first, "FILTER(%1)", this.read(rest, "value"));
          return [first, ...(isWord(first, "BIND") ? this.read(rest, "term") : rest)];
        });
      },
      select: (select) => {
        select.projection = select.projection.flatMap((item) => this.read([item], "term"));
      },
      clause: (clause) => {
        if (isWord(clause[0], "GROUP")) return [...clause.slice(0, 2), ...this.each(clause.slice(2), "term")];
        return isWord(clause[0], "HAVING", "ORDER") ? this.each(clause, "value") : clause;
      },
    });
  }

  /** One expression. An operator makes a new term out of values. */
  private read(tokens: Token[], reading: Reading): Token[] {
    if (aliasOf({ text: "(", at: 0, inner: tokens })) {
      return [...this.read(tokens.slice(0, -2), reading), ...tokens.slice(-2)];
    }
    if (isWord(tokens[0], "DISTINCT")) return [...tokens.slice(0, 1), ...this.read(tokens.slice(1), reading)];
    const hasNoOperator = tokens.length === 1 || (tokens.length === 2 && isCall(tokens[0], tokens[1]));
    return this.each(tokens, hasNoOperator ? reading : "value");
  }

  /** Reads each variable, constant, call and bracket of a row of tokens. */
  private each(tokens: Token[], reading: Reading): Token[] {
    return tokens.flatMap((token, index) => {
      const next = tokens[index + 1];
      if (isCall(tokens[index - 1], token)) return [];
      if (isCall(token, next)) return this.call(token, next as Token, reading);
      if (token.text === "(") return { ...token, inner: this.read(token.inner ?? [], reading) };
      if (reading === "term") return token;
      return variableOf(token) ? fill(token, VALUE, [token]) : (this.constants.get(token) ?? token);
    });
  }

  private call(name: Token, bracket: Token, reading: Reading): Token[] {
    const given = argumentsOf(bracket.inner ?? []);
    const [first = [], second = []] = given;
    const isDistinct = isWord(first[0], "DISTINCT");
    const operand = first.slice(isDistinct ? 1 : 0);
    if (isWord(name, "DATATYPE") && given.length === 1) return fill(name, DATATYPE, this.read(first, "term"));
    if (isWord(name, "SUM", "AVG") && isDistinct) return this.ofDistinct(name, operand);
    if (reading === "term" && isWord(name, "STRDT") && given.length === 2) {
      return fill(name, STRDT, this.read(first, "term"), this.read(second, "term"));
    }
    if (reading === "term" && isWord(name, "MIN", "MAX")) {
      const value = this.read(operand, "value");
      return fill(name, EXTREME, this.read(operand, "term"), value, fill(name, `${name.text}(%1)`, value));
    }
    const readingOf = (position: number): Reading => {
      if (isWord(name, "COALESCE", "SAMPLE") || (isWord(name, "IF") && position > 0)) return reading;
      return isWord(name, ...OF_TERMS) ? "term" : "value";
    };
    const comma = { text: ",", at: bracket.at };
    const inner = given.flatMap((argument, position) => [comma, ...this.read(argument, readingOf(position))]);
    return [name, { ...bracket, inner: inner.slice(1) }];
  }

  /** 1 and 01 are distinct terms of one value, so each such spelling is summed on its own. */
  private ofDistinct(name: Token, operand: Token[]): Token[] {
    const sumOf = (test: string): string => `SUM(DISTINCT IF(${test}, %2, 0))`;
    const tests = this.equalNumbers.map((literal) => `sameTerm(%1, ${literal})`);
    const sum = `(${[`!(${["false", ...tests].join(" || ")})`, ...tests].map(sumOf).join(" + ")})`;
    const template = isWord(name, "SUM") ? sum : `IF(COUNT(%1) = 0, 0, ${sum} / COUNT(DISTINCT %1))`;
    return fill(name, template, this.read(operand, "term"), this.read(operand, "value"));
  }
}

function isCall(name: Token | undefined, bracket: Token | undefined): boolean {
  return bracket?.text === "(" && name !== undefined && /^(<.+>|[a-z]\w*)$/i.test(name.text) && !isWord(name, "BY");
}

/** Whether a query adds up distinct numbers, for which `forMaskedData` has to know the data's. */
export function sumsDistinct(tokens: Token[]): boolean {
  const all = everyToken(tokens);
  return all.some((token, index) => isWord(token, "SUM", "AVG") && isWord(all[index + 2], "DISTINCT"));
}

/**
 * A rewritten copy of a query.
 * @param equalNumbers the data's masked numbers that have the value of another, in SPARQL's syntax
 */
export function forMaskedData(tokens: Token[], equalNumbers: string[] = []): Token[] {
  const query = new MaskedQuery(equalNumbers);
  return query.withExpressionsRead(query.withConstantsMasked(tokens));
}

/** Whether a query can give a masked literal of its own, or look for one, and so needs rewriting on any data. */
export function makesMasks(tokens: Token[]): boolean {
  if (everyToken(tokens).some((token) => isWord(token, "STRDT"))) return true;
  const query = new MaskedQuery([]);
  const hasMask = (all: Token[]): boolean => everyToken(all).some(({ text }) => text.includes(`"^^<${MASK}`));
  const copy = query.withConstantsMasked(tokens);
  return hasMask(copy) && hasMask(query.withExpressionsRead(copy));
}
