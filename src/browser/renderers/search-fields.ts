import { distance } from "fastest-levenshtein";
import { cached, memoized } from "../../cache.js";
import type { IndexedField } from "./field-index.js";
import { NAME_WORDS } from "./values.js";

const MAX_HITS = 12;
/** How much less a word counts in each of a field's texts: its label, the way to it, and its help. */
const COSTS = [0, 3, 6];
/** And how much less again where the text has only a word like it. */
const LIKENESS_COST = 2;

const textsOf = memoized(({ trail, help }: IndexedField) =>
  [trail.at(-1) ?? "", trail.join(" "), help].map((it) => it.toLowerCase()),
);

/** The number of labelled fields that it lies in. */
const depthOf = ({ route }: IndexedField): number =>
  route.filter(({ member }) => member && !/^@(list|set)$/.test(member.name)).length;

/** Another spelling, such as "licence" for "license", or another word for a name. */
function isLike(word: string, other: string): boolean {
  if (NAME_WORDS.test(word)) return NAME_WORDS.test(other);
  const slips = word.length > 8 ? 2 : word.length > 4 ? 1 : 0;
  const sorted = (text: string): string => [...text].sort().join("");
  const isSwap = slips > 0 && distance(word, other) === 2 && sorted(word) === sorted(other);
  return isSwap || [other, other.slice(0, word.length)].some((it) => distance(word, it) <= slips);
}

/** The fields that have every word, the likeliest first. Of equals, those that come first in the form do. */
export function searchFields(fields: readonly IndexedField[], query: string): IndexedField[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const costsIn = words.map((word) => {
    const known = new Map<string, number>();
    const costIn = (text: string): number => {
      if (text.includes(word)) return 0;
      return text.split(/[^\p{L}\d]+/u).some((it) => isLike(word, it)) ? LIKENESS_COST : Number.POSITIVE_INFINITY;
    };
    return (text: string) => cached(known, text, costIn);
  });
  const hits = (words.length > 0 ? fields : []).flatMap((field) => {
    const texts = textsOf(field);
    const costs = costsIn.map((costIn) => Math.min(...texts.map((text, at) => costIn(text) + (COSTS[at] as number))));
    const cost = costs.reduce((sum, it) => sum + it, depthOf(field) + (texts[0] === words.join(" ") ? 0 : 1));
    return Number.isFinite(cost) ? { field, cost } : [];
  });
  return hits
    .sort((a, b) => a.cost - b.cost || a.field.place - b.field.place)
    .slice(0, MAX_HITS)
    .map(({ field }) => field);
}
