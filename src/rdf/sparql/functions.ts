/** Calls of functions that SPARQL does not have. The engine takes none from outside, so each is written into the query. */
import { XSD } from "../graph.js";
import { aliasOf, argumentsOf, elementsOf, isGroup, joined, rewrite, selectOf } from "./outline.js";
import { compose, everyToken, iriOf, isPrefixedName, isWord, QueryFault, type Token, variableOf } from "./tokens.js";

const CASTS = `string boolean integer decimal float double dateTime date time duration dayTimeDuration yearMonthDuration
  gYear gYearMonth gMonth gMonthDay gDay`.split(/\s+/);
const MAX_LEVELS = 8;

/** A `sh:SPARQLFunction`: its SELECT or ASK with full IRIs, and its variables in the order of the arguments. */
export interface Definition {
  body: Token[];
  parameters: string[];
}

export interface Functions {
  definitionOf?(iri: string): Definition | undefined;
  onUnknown(name: Token): void;
}

class Inliner {
  private calls = 0;

  constructor(private readonly functions: Functions) {}

  inQuery(tokens: Token[], level: number): Token[] {
    return rewrite(tokens, {
      group: (group) => {
        const last: Token[] = [];
        const elements = elementsOf(group).flatMap((element) => {
          if (!isWord(element[0], "FILTER", "BIND")) return element;
          const before: Token[] = [];
          const inlined = this.inExpression(element, isWord(element[0], "BIND") ? before : last, level);
          return [...before, ...inlined];
        });
        group.inner = [...elements, ...last];
      },
      select: (select) => {
        const steps: Token[] = [];
        select.projection = this.inExpression(select.projection, steps, level);
        select.clauses = select.clauses.map((clause) => this.inExpression(clause, steps, level));
        if (steps.length > 0) select.where.inner = compose(select.where.at, "{ % } %", select.where.inner, steps);
      },
    });
  }

  /** Adds to `steps` the patterns that work out each call, and puts the variable with its result in the call's place. */
  private inExpression(tokens: Token[], steps: Token[], level: number): Token[] {
    const result: Token[] = [];
    for (const token of tokens) {
      if (token.inner && !isGroup(token)) token.inner = this.inExpression(token.inner, steps, level);
      const name = token.text === "(" ? result.at(-1) : undefined;
      const iri = iriOf(name) ?? (name && isPrefixedName(name) ? name.text : undefined);
      if (!name || iri === undefined || CASTS.some((type) => iri === XSD + type)) {
        result.push(token);
        continue;
      }
      const definition = this.functions.definitionOf?.(iri);
      if (!definition) this.functions.onUnknown(name);
      // COALESCE of nothing is an error: false in a filter, and no value in BIND.
      const value = definition ? this.call(name, definition, argumentsOf(token.inner ?? []), steps, level) : "";
      result.splice(-1, 1, ...compose(name.at, `COALESCE(${value})`));
    }
    return result;
  }

  private call(
    { at }: Token,
    { body, parameters }: Definition,
    given: Token[][],
    steps: Token[],
    level: number,
  ): string {
    if (level >= MAX_LEVELS) throw new QueryFault("this function calls itself", at);
    const suffix = `__call${this.calls++}`;
    const copy = structuredClone(body);
    for (const token of everyToken(copy)) {
      Object.assign(token, { at, end: at });
      if (variableOf(token)) token.text += suffix;
    }
    const variables = parameters.map((name) => `?${name}${suffix}`);
    for (const [index, argument] of given.slice(0, variables.length).entries()) {
      steps.push(...compose(at, `BIND(% AS ${variables[index]})`, argument));
    }
    const inlined = this.inQuery(copy, level + 1);
    const select = selectOf(inlined);
    if (!select) {
      steps.push(...compose(at, `BIND(EXISTS % AS ?${suffix})`, inlined.filter(isGroup)));
      return `?${suffix}`;
    }
    const [first] = select.projection;
    select.projection.unshift(...compose(at, variables.join(" ")));
    if (!select.clauses.some(([keyword]) => isWord(keyword, "LIMIT"))) select.clauses.push(compose(at, "LIMIT 1"));
    steps.push(...compose(at, "LATERAL { OPTIONAL { % } }", joined(select)));
    return `?${aliasOf(first) ?? variableOf(first)}`;
  }
}

export function withFunctionsInlined(tokens: Token[], functions: Functions): Token[] {
  return new Inliner(functions).inQuery(tokens, 0);
}
