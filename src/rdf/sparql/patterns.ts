/** The triple patterns of a query, for telling which names and constants it looks for. */
import { elementsOf, type Group, isGroup, isSubquery, isTriples } from "./outline.js";
import { everyToken, isWord, type Token, variableOf } from "./tokens.js";

export interface TriplePattern {
  /** One IRI, `a`, a variable, or the tokens of a path. */
  verb: Token[];
  /** A literal comes without its language or datatype. */
  object: Token;
  use: Use;
}

/** Whether the query finds nothing without a pattern, can do without it, or makes it by CONSTRUCT. */
type Use = "required" | "optional" | "template";

const isSign = (token: Token | undefined, signs: string): boolean =>
  token?.text.length === 1 && signs.includes(token.text);

/** What is said about one subject: `p a, b ; q [ r c ]`. */
function* propertyList(tokens: Token[], use: Use): Iterable<TriplePattern> {
  const rest = tokens.filter((it, index) => it.text[0] !== "@" && it.text !== "^^" && tokens[index - 1]?.text !== "^^");
  for (let index = 0; index < rest.length; index++) {
    if (isSign(rest[index], ";")) continue;
    const start = index;
    while (isSign(rest[index], "^!/|") || isSign(rest[index + 1], "/|*+?")) index++;
    const verb = rest.slice(start, index + 1);
    do {
      const object = rest[++index];
      if (object) yield { verb, object, use };
      if (object?.text === "[") yield* propertyList(object.inner ?? [], use);
    } while (isSign(rest[++index], ","));
  }
}

function* inTriples(tokens: Token[], use: Use): Iterable<TriplePattern> {
  const statements: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ".") statements.push([]);
    else statements.at(-1)?.push(token);
  }
  for (const [subject, ...rest] of statements) {
    if (subject?.text === "[") yield* propertyList(subject.inner ?? [], use);
    yield* propertyList(rest, use);
  }
}

function* inGroup(group: Group, use: Use): Iterable<TriplePattern> {
  if (isSubquery(group)) return yield* triplePatternsOf(group.inner, use);
  for (const element of elementsOf(group)) {
    if (isTriples(element)) yield* inTriples(element, use);
    // Another server has data of its own.
    else if (!isWord(element[0], "SERVICE")) yield* triplePatternsOf(element, element.length === 1 ? use : "optional");
  }
}

export function* triplePatternsOf(tokens: Token[], use: Use = "required"): Iterable<TriplePattern> {
  for (const [index, token] of tokens.entries()) {
    if (!isGroup(token)) yield* triplePatternsOf(token.inner ?? [], "optional");
    else if (!isWord(tokens[index - 2], "VALUES"))
      yield* inGroup(token, isWord(tokens[index - 1], "CONSTRUCT") ? "template" : use);
  }
}

/** The terms that a variable itself is compared with, by `=`, `!=`, `IN` or `VALUES`. What `STR(?x)` equals is not among them. */
export function comparedWith(tokens: Token[], variable: string): Token[] {
  const lists = [tokens, ...everyToken(tokens).flatMap(({ inner }) => (inner ? [inner] : []))];
  return lists.flatMap((list) =>
    list.flatMap((token, index): Token[] => {
      if (variableOf(token) !== variable) return [];
      const [before, next, second, third] = [-1, 1, 2, 3].map((step) => list[index + step]);
      if (isWord(before, "VALUES")) return next?.inner ?? [];
      if (isWord(next, "IN")) return second?.inner ?? [];
      if (isWord(next, "NOT") && isWord(second, "IN")) return third?.inner ?? [];
      const other = isWord(next, "=", "!=") ? second : isWord(before, "=", "!=") ? list[index - 2] : undefined;
      return other ? [other] : [];
    }),
  );
}
