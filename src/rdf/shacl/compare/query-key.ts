import { TYPE } from "../../graph.js";
import { withFullIris } from "../../sparql/prefixes.js";
import type { QuerySource } from "../../sparql/query.js";
import { QueryFault, spelt, tokensOf, variableOf } from "../../sparql/tokens.js";

/** SHACL gives these variables a meaning. Any other could have any name. */
const RESERVED = /^(this|value|path|PATH|failure|message|shapesGraph|currentShape)$/;

/**
 * A query's words, whatever its layout, comments, prefixes, letter case and names of variables.
 * @param parameters the variables that are bound beforehand
 */
export function wordsOfQuery({ text, prefixes }: QuerySource, parameters: readonly string[]): string[] {
  try {
    const numbers = new Map<string, number>();
    const words = spelt(withFullIris(tokensOf(text), prefixes)).map((token) => {
      const name = variableOf(token);
      if (name === undefined) {
        if (token.text === "a") return `<${TYPE}>`;
        return /^\w+$/.test(token.text) && !/^(\d|true$|false$)/.test(token.text)
          ? token.text.toUpperCase()
          : token.text.replace(/^'([^'"\\]*)'$/, '"$1"');
      }
      if (RESERVED.test(name) || parameters.includes(name)) return `?${name}`;
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      return `? ${numbers.get(name)}`;
    });
    const isOptional = (word: string, next = ""): boolean =>
      (word === "." && /^([{}]|FILTER|OPTIONAL|MINUS|BIND|VALUES)$/.test(next)) || (word === "WHERE" && next === "{");
    return words.filter((word, index) => !isOptional(word, words[index + 1]));
  } catch (thrown) {
    if (thrown instanceof QueryFault) return [text];
    throw thrown;
  }
}

/** The lines that only one of two queries has, each after its `-` or `+`. */
export function changedLines(before: string, after: string): string[] {
  const linesOf = (text: string): string[] =>
    text
      .split(/\r\n?|\n/)
      .map((line) => line.trim().replace(/\s+/g, " "))
      .filter((line) => line !== "" && !line.startsWith("#"));
  const only = (some: string[], others: string[]): string[] =>
    some.filter((line) => {
      const at = others.indexOf(line);
      return at < 0 || others.splice(at, 1).length === 0;
    });
  return [
    ...only(linesOf(before), linesOf(after)).map((line) => `- ${line}`),
    ...only(linesOf(after), linesOf(before)).map((line) => `+ ${line}`),
  ];
}
