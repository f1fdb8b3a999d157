import RandExp from "randexp";
import type { Random } from "../random.js";

const LONGEST_SOURCE = 20_000;

/** randexp knows no lookbehind, but passes over a lookahead. */
const withoutLookbehinds = (source: string): string =>
  source.replace(/\\.|\(\?<(?=[=!])/gs, (it) => (it === "(?<" ? "(?" : it));

/** Strings that are likely to match: randexp passes over lookarounds. None for a pattern that it cannot read. */
export function* likelyMatches(pattern: RegExp, random: Random, tries: number, least = 0): Generator<string> {
  // Repeats within repeats multiply.
  const repeats = [...pattern.source.matchAll(/\{(\d+)/g)].map(([, times]) => Number(times));
  if (pattern.source.length > LONGEST_SOURCE || repeats.some((times) => times > 10_000)) return;
  const makers = [true, false].flatMap((isPlain) => {
    try {
      const maker = new RandExp(withoutLookbehinds(pattern.source), pattern.flags);
      let draws = 0;
      maker.randInt = (low, high) => {
        if (++draws > 200_000) throw new RangeError("the string grows too long");
        return random.between(low, Math.min(high, low + Math.max(200, least)));
      };
      // Letters and digits look more real, and serve most patterns.
      if (isPlain)
        maker.defaultRange.subtract(32, 44).subtract(58, 64).subtract(91, 96).subtract(123, 126).subtract(46, 47);
      return maker;
    } catch {
      return [];
    }
  });
  for (let attempt = 0; attempt < tries; attempt++) {
    const maker = makers[attempt < 4 ? 0 : attempt % 2];
    if (!maker) return;
    maker.max = attempt % 3 === 2 ? Math.max(12, 2 * least) : 6;
    try {
      yield maker.gen();
    } catch {
      return;
    }
  }
}
