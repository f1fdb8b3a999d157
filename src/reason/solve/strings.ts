import type { Json } from "../../json/value.js";
import type { Formula } from "../logic/formula.js";
import { likelyMatches } from "../patterns/matches.js";
import { type StringDemands, shortestString } from "../patterns/shortest.js";
import { Random } from "../random.js";
import { type Answer, claimsOf, found, HANDY, LONG, NONE, type Search, sizeRange, stuck } from "./theory.js";

function* guesses({ patterns, excluded, least, most }: StringDemands, tries: number): Generator<string> {
  const sized = (text: string): string => text.padEnd(least, "x").slice(0, most);
  for (let serial = 0; serial <= excluded.length; serial++) yield sized(`text${serial === 0 ? "" : serial + 1}`);
  const random = new Random(1);
  for (const { pattern, matches } of patterns) {
    for (const text of matches ? likelyMatches(pattern, random, tries, least) : []) yield* [text, sized(text)];
  }
  yield* ["Text 1", "1", "Aa1!Aa1!", "a-b", "a b", " ", "!", ""].map(sized);
}

/** The pumping lemma, as a guess: a long match of a pattern is a short one with some part repeated. */
function* pumped(short: string, { least, most }: StringDemands): Generator<string> {
  const characters = [...short];
  const cuts = [characters.length >> 1, characters.length - 8, 1];
  for (let width = 1; width <= 8; width++) {
    const times = Math.max(0, Math.ceil((least - characters.length) / width));
    for (const cut of characters.length + times * width <= most ? cuts : []) {
      const part = characters.slice(cut, cut + width).join("");
      yield characters.toSpliced(cut, 0, part.repeat(times)).join("");
    }
  }
}

export function findString(fits: (value: Json) => boolean, literals: readonly Formula[], search: Search): Answer {
  const [least, most] = sizeRange(literals);
  if (least > most) return NONE;
  if (!search.allows("string", least)) return stuck(`a string would need ${least} characters`);
  const patterns = literals.flatMap(({ claim, affirms }) =>
    claim.is === "pattern" ? { pattern: claim.pattern, matches: affirms } : [],
  );
  const excluded = claimsOf(literals, "among", false).flatMap(({ values }) => [...values.keys()]);
  const demands = { patterns, excluded, least, most };
  const guess = (tries: number): string | undefined => {
    for (const text of guesses(demands, tries)) if (fits(text)) return text;
    return undefined;
  };
  if (least > LONG) {
    // What no short string can meet, for other reasons than its length, no long one can.
    const short = shortestString({ ...demands, excluded: [], least: LONG });
    if (short === null) return NONE;
    const [plain = ""] = guesses(demands, 0);
    if (fits(plain)) return found(plain);
    for (const text of short ? pumped(short, demands) : []) if (fits(text)) return found(text);
  }
  const quick = guess(least > HANDY.string ? 0 : 6);
  if (quick !== undefined) return found(quick);
  search.step(200);
  const shortest = shortestString(demands);
  if (shortest === null) return NONE;
  const text = shortest !== undefined && fits(shortest) ? shortest : guess(least > HANDY.string ? 0 : 300);
  if (text !== undefined) return found(text);
  return stuck(
    `the patterns ${patterns.map(({ pattern }) => `/${pattern.source}/`).join(" and ")} could not be worked out`,
  );
}
