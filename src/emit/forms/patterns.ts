import { regExpOf } from "../../schema/pattern.js";

function compiles(pattern: string): boolean {
  try {
    new RegExp(pattern, "u");
    return true;
  } catch {
    return false;
  }
}

/**
 * A pattern as JSON Forms can compile it, which is with the Unicode flag; any other stops the whole form. Escapes such
 * as `\:` and lone braces, which only that flag refuses, are rewritten. Undefined where that is not enough.
 */
export function unicodePattern(pattern: string): string | undefined {
  if (compiles(pattern)) return pattern;
  const read = regExpOf(pattern);
  // A form's schema has no place for flags.
  if (read?.flags.replace("u", "") !== "") return undefined;
  const tokens = /\\[pPu]\{[^}]*\}|\{\d+(?:,\d*)?\}|\\([^A-Za-z0-9])|\\.|([{}])/gsu;
  const rewritten = pattern
    .replace(/(?<!\\)\(\?P</g, "(?<")
    .replace(tokens, (token, escaped?: string, brace?: string) => {
      const literal = escaped ?? brace;
      return literal === undefined ? token : `\\u{${literal.codePointAt(0)?.toString(16)}}`;
    });
  return compiles(rewritten) ? rewritten : undefined;
}
