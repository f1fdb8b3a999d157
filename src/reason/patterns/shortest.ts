import { alphabetOf } from "./alphabet.js";
import { Automaton } from "./automaton.js";
import { TooComplex } from "./diagrams.js";
import { type Position, Run } from "./run.js";

export interface StringDemands {
  patterns: { pattern: RegExp; matches: boolean }[];
  excluded: readonly string[];
  least: number;
  most: number;
}

const MAX_MOVES = 200_000;

const automata = new WeakMap<RegExp, Automaton | undefined>();

function search({ patterns, excluded, least, most }: StringDemands): string | null | undefined {
  const runs = patterns.flatMap(({ pattern, matches }) => {
    if (!automata.has(pattern)) automata.set(pattern, Automaton.of(pattern));
    const automaton = automata.get(pattern);
    return automaton ? { run: new Run(automaton), matches, tests: automaton.characterTests } : [];
  });
  const alphabet = alphabetOf(
    runs.flatMap(({ tests }) => tests),
    excluded,
  );
  const banned = new Set(excluded);
  const prefixes = new Set(
    excluded.flatMap((text) => Array.from({ length: text.length + 1 }, (_, end) => text.slice(0, end))),
  );
  const queue = [{ text: "", length: 0, positions: runs.map(({ run }) => run.initial) }];
  const seen = new Set<string>();
  let moves = 0;
  for (const { text, length, positions } of queue) {
    const fits = runs.every(({ run, matches }, index) => run.accepts(positions[index] as Position) === matches);
    if (fits && length >= least && !banned.has(text)) return text;
    for (const character of length < most ? alphabet : []) {
      if (++moves > MAX_MOVES) return undefined;
      const next = runs.map(({ run }, index) => run.after(positions[index] as Position, character));
      if (runs.some(({ run, matches }, index) => run.fate(next[index] as Position) === !matches)) continue;
      const longer = text + character;
      const prefix = prefixes.size > 0 && prefixes.has(longer) ? longer : "";
      const key = `${Math.min(length + 1, least)} ${next.map(({ id }) => id)} ${prefix}`;
      if (!seen.has(key)) queue.push({ text: longer, length: length + 1, positions: next });
      seen.add(key);
    }
  }
  return null;
}

/**
 * The shortest string that meets the demands, by running all patterns side by side. Null proves that there is none.
 * A pattern that is no finite automaton is left out, so the string has to be tested.
 */
export function shortestString(demands: StringDemands): string | null | undefined {
  try {
    return search(demands);
  } catch (thrown) {
    if (thrown instanceof TooComplex || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
