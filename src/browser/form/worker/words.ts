import { shortestString } from "../../../reason/patterns/shortest.js";
import { sampleFor, textLike } from "../../renderers/sample-text.js";

const MAX_SAMPLE_LENGTH = 200;

export const asSentence = (text: string): string =>
  text.replace(/^\p{Ll}(?![\w-]*:\w)/u, (first) => first.toUpperCase()).replace(/(?<![.?!])$/, ".");

function shortestMatch(pattern: RegExp): string | undefined {
  const demands = { patterns: [{ pattern, matches: true }], excluded: [], least: 1, most: MAX_SAMPLE_LENGTH };
  const text = shortestString(demands);
  return text && pattern.test(text) ? text : undefined;
}

/** "text such as …", with a sample for each pattern. */
export function textMatching(patterns: readonly RegExp[], examples: readonly string[] = []): string {
  return textLike(patterns.flatMap((pattern) => sampleFor(pattern, examples) ?? shortestMatch(pattern) ?? []));
}
