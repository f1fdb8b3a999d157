import { regExpOf } from "../../schema/pattern.js";
import { finishesWithin } from "../../source/time-limit.js";
import type { IriRenaming } from "./iri-renaming.js";
import type { Passage } from "./passage.js";

/** Whether a pattern matches one of two names and not the other, or takes too long to say. */
export function tellsApart(source: string, from: string, to: string): boolean {
  const pattern = regExpOf(source);
  let differs = true;
  finishesWithin(1, () => {
    differs = pattern?.test(from) !== pattern?.test(to);
  });
  return differs;
}

/** A pattern may spell only the start or the end of a word. */
const isPartOf = (name: string, word: string): boolean =>
  word.length > 2 ? name.includes(word) : name.split(/\P{L}+/u).includes(word);

/** A pattern is never changed. It is listed if it mentions the old name, or spells a part that the new one lacks. */
export function leaveIfPatternMatters(renaming: IriRenaming, passage: Passage): void {
  const { from, to, usual, mention } = renaming;
  const compact = ([prefix, namespace]: [string, string], iri: string): string =>
    `${prefix}:${iri.slice(namespace.length)}`;
  const old = renaming.kind === "term" ? usual.bindings.find(([, namespace]) => from.startsWith(namespace)) : undefined;
  const now = old && renaming.prefixFor(to);
  const pairs: [string, string][] =
    old && now
      ? [
          [from, to],
          [compact(old, from), compact(now, to)],
        ]
      : [[from, to]];
  const words = passage.text.replace(/\\./g, " ").match(/\p{L}{2,}/gu) ?? [];
  const isAbout = ([name, other]: [string, string]): boolean =>
    words.some((word) => isPartOf(name, word) && !other.includes(word)) && tellsApart(passage.text, name, other);
  if (passage.text.search(mention) >= 0 || pairs.some(isAbout)) passage.leave("in a pattern");
}
