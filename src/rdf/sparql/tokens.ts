/** A word, term or sign of a query. A bracket holds all that stands between it and its partner. */
export interface Token {
  text: string;
  /** Its offset in the author's text. */
  at: number;
  inner?: Token[];
  /** The offset of the closing bracket. */
  end?: number;
}

/** Something wrong at an offset of a query. */
export class QueryFault extends Error {
  constructor(
    message: string,
    readonly at: number,
    readonly hint?: string,
  ) {
    super(message);
  }
}

const TOKEN = new RegExp(
  [
    /"""(?:[^\\]|\\.)*?"""|'{3}(?:[^\\]|\\.)*?'{3}/,
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/,
    /<(?:[^<>"{}|^`\\\s]|\\[uU])*>|#[^\r\n]*|@[a-zA-Z][a-zA-Z\d-]*/,
    /[?$][\p{L}\p{M}\p{N}_·]+/u,
    /(?:_|\p{L}[\p{L}\p{M}\p{N}_.·-]*)?:(?:\.*(?:[\p{L}\p{M}\p{N}_:%·-]|\\.))*/u,
    /[+-]?(?:\d+\.\d*[eE][+-]?\d+|\d*\.?\d+(?:[eE][+-]?\d+)?)/,
    /\w+|\^\^|&&|\|\||[!<>]=|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gsu",
);
const PARTNERS: Record<string, string> = { "{": "}", "(": ")", "[": "]" };

export function tokensOf(query: string): Token[] {
  const top: Token[] = [];
  const open: Token[] = [];
  for (const { 0: text, index: at } of query.matchAll(TOKEN)) {
    if (text.startsWith("#")) continue;
    if (/^["']$/.test(text)) throw new QueryFault("this quotation is never closed", at);
    if (/^[})\]]$/.test(text)) {
      const bracket = open.pop();
      if (!bracket) throw new QueryFault(`this "${text}" closes nothing`, at);
      if (PARTNERS[bracket.text] !== text) throw new QueryFault(`this "${bracket.text}" is never closed`, bracket.at);
      bracket.end = at;
      continue;
    }
    const token: Token = /^[{([]$/.test(text) ? { text, at, inner: [] } : { text, at };
    (open.at(-1)?.inner ?? top).push(token);
    if (token.inner) open.push(token);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new QueryFault(`this "${unclosed.text}" is never closed`, unclosed.at);
  return top;
}

/** Every token in the written order, those in brackets too. */
export function everyToken(tokens: Token[]): Token[] {
  return tokens.flatMap((token) => (token.inner ? [token, ...everyToken(token.inner)] : token));
}

/** As `everyToken`, with the closing brackets: the words of the text. */
export function spelt(tokens: Token[]): Token[] {
  return tokens.flatMap((token) =>
    token.inner
      ? [token, ...spelt(token.inner), { text: PARTNERS[token.text] ?? "", at: token.end ?? token.at }]
      : token,
  );
}

/** New tokens, which count as standing at `at`. Each `%` of the template is one of the parts. */
export function compose(at: number, template: string, ...parts: Token[][]): Token[] {
  const fill = (tokens: Token[]): Token[] =>
    tokens.flatMap(({ text, inner }) =>
      text === "%" ? (parts.shift() ?? []) : { text, at, inner: inner && fill(inner) },
    );
  return fill(tokensOf(template));
}

/** @param keywords in capitals */
export function isWord(token: Token | undefined, ...keywords: string[]): boolean {
  return token !== undefined && keywords.includes(token.text.toUpperCase());
}

export function variableOf(token: Token | undefined): string | undefined {
  return token && /^[?$]./.test(token.text) ? token.text.slice(1) : undefined;
}

export function iriOf(token: Token | undefined): string | undefined {
  return token && /^<.*>$/.test(token.text) ? token.text.slice(1, -1) : undefined;
}

export const isPrefixedName = ({ text }: Token): boolean => /^(\p{L}[^:]*)?:/u.test(text);

export function mentions(tokens: Token[], variable: string): boolean {
  return everyToken(tokens).some((token) => variableOf(token) === variable);
}

export function rename(tokens: Token[], variable: string, to: string): void {
  for (const token of everyToken(tokens)) if (variableOf(token) === variable) token.text = `?${to}`;
}

/** What the author wrote at an offset. */
export function wordAt(query: string, at: number): string {
  return query.slice(at).match(TOKEN)?.[0] ?? "";
}
