import { distance } from "fastest-levenshtein";

/**
 * How much one word looks like a slip for another.
 * - `typo`: letter case differs, two letters are swapped, or one is missing or extra. That rarely gives another word.
 * - `close`: one letter is another, or the ending differs by one. So do `height` and `weight`, and `sample` and `sampler`.
 * - `far`: two letters differ in a long word.
 */
export type Likeness = "typo" | "close" | "far";

export function likenessOf(word: string, other: string): Likeness | undefined {
  if (word === other || Math.abs(word.length - other.length) > 2) return undefined;
  const [a, b] = [word.toLowerCase(), other.toLowerCase()].sort((x, y) => x.length - y.length) as [string, string];
  // A capital first letter tells a class from a property.
  if (a === b) return word.slice(1) === other.slice(1) ? "close" : "typo";
  // `level1` and `level2` are two things.
  if (a.length < 3 || a.replace(/\d/g, "") === b.replace(/\d/g, "")) return undefined;
  const apart = distance(a, b);
  if (apart > 2) return undefined;
  let at = 0;
  while (a[at] === b[at]) at++;
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  if (isSwap) return a.length > 3 ? "typo" : "close";
  if (apart === 2) return a.length >= 8 ? "far" : undefined;
  // A last letter often makes another word: `authors`, `created`, `sampler`, `offsetX`.
  const isEnding =
    at === a.length && b[at] !== b[at - 1] && /[^a-z]$|[sdrxyz]$/.test(word.length > other.length ? word : other);
  return a.length < b.length && at > 0 && !isEnding && b.length > 5 ? "typo" : b.length > 3 ? "close" : undefined;
}

const ORDER: Likeness[] = ["typo", "close", "far"];

/** The candidate that a word is most like, if it is at least as like as `least`. Of equals, the first. */
export function mostLike<T>(word: string, candidates: T[], wordOf: (it: T) => string, least: Likeness): T | undefined {
  const likenesses = candidates.map((it) => likenessOf(word, wordOf(it)));
  const best = ORDER.slice(0, ORDER.indexOf(least) + 1).find((it) => likenesses.includes(it));
  return best && candidates[likenesses.indexOf(best)];
}

/** Whether two close words have the same first and last letters, and are long or differ in length. Few such pairs are both real words. */
export function differInside(word: string, other = ""): boolean {
  return (word.length > 5 || word.length !== other.length) && word[0] === other[0] && word.at(-1) === other.at(-1);
}

/** Whether two namespaces differ only in their scheme, their last signs, or a letter or two. */
export function isNamespaceVariant(namespace: string, other: string): boolean {
  const [a, b] = [namespace, other].map((it) => it.toLowerCase().replace(/^https?:\/\/(www\.)?|\W+$/g, "")) as [
    string,
    string,
  ];
  const lastWords = [a, b].map((it) => it.replace(/.*\W/, ""));
  // `example.org/a` and `example.org/b` are two places.
  return (
    a === b || (distance(a, b) <= 2 && (lastWords[0] === lastWords[1] || lastWords.every(({ length }) => length > 3)))
  );
}
