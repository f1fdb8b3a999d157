import type { AST, RegExpParser } from "@eslint-community/regexpp";

export type PatternNode = AST.Pattern | AST.Alternative | AST.Element;

/**
 * The syntax tree of a pattern that `compilePattern` gave. Undefined for syntax that is newer than the parser.
 * @param load gives the parser, which only runs that meet a pattern pay for
 */
export function patternTree({ source }: RegExp, load: (name: string) => unknown): AST.Pattern | undefined {
  const regexpp = load("@eslint-community/regexpp") as { RegExpParser: typeof RegExpParser };
  try {
    return new regexpp.RegExpParser().parsePattern(source, 0, source.length, { unicode: true });
  } catch {
    return undefined;
  }
}
