import { Automaton } from "./automaton.js";

export interface StringDemands {
  patterns: { pattern: RegExp; matches: boolean }[];
  excluded: readonly string[];
  least: number;
  most: number;
}

const MAX_MOVES = 60_000;
const PLAIN = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/ ";
/** The ends of the ranges that `\s` and `.` know, of the surrogates, and of Unicode; then letters of other scripts. */
const LANDMARKS = [
  0xa0, 0x1680, 0x2000, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xd800, 0xdfff, 0xfeff, 0x10ffff, 0xe9, 0x3b1,
  0x436, 0x4e2d,
];

const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;

/** One character for each way in which the tests and the excluded strings can treat one, the plainest first. */
function alphabetOf(tests: RegExp[], excluded: readonly string[]): string[] {
  const singled = new Set(excluded.flatMap((text) => [...text]));
  const sources = tests.map(({ source }) => source).join("");
  const escaped = [...sources.matchAll(/\\(?:u\{(\w+)\}|u([\da-f]{4})|x([\da-f]{2}))/gi)];
  const written = [
    ...LANDMARKS,
    ...[...sources, ...singled].map((character) => character.codePointAt(0) as number),
    ...escaped.map(([, braced, four, two]) => Number.parseInt(braced ?? four ?? two ?? "", 16)),
  ];
  // A range ends at a character that is written down, so its neighbours stand for all that lies between.
  const points = [
    ...Array.from({ length: 128 }, (_, index) => (index + 33) % 128),
    ...written.flatMap((point) => [point, point + 1, point - 1]),
  ].filter((point) => point >= 0 && point <= 0x10ffff && !isSurrogate(point));
  const bySignature = new Map<string, string>();
  for (const character of new Set([...PLAIN, ...points.map((point) => String.fromCodePoint(point))])) {
    const signature = singled.has(character) ? `=${character}` : tests.map((it) => Number(it.test(character))).join("");
    if (!bySignature.has(signature)) bySignature.set(signature, character);
  }
  return [...bySignature.values()];
}

/** Whether the alphabet really stands for every character. */
function isCovered({ source, flags }: RegExp): boolean {
  return !flags.includes("i") && !/\\p\{|\\u\{?0*d[89a-f]|\p{Cs}/iu.test(source);
}

const automata = new WeakMap<RegExp, Automaton | undefined>();

/**
 * The shortest string that meets the demands, by running all patterns side by side. Null proves that there is none.
 * A pattern that is no finite automaton is left out, so the string has to be tested.
 */
export function shortestString({ patterns, excluded, least, most }: StringDemands): string | null | undefined {
  const runs = patterns.flatMap(({ pattern, matches }) => {
    if (!automata.has(pattern)) automata.set(pattern, Automaton.of(pattern));
    const automaton = automata.get(pattern);
    return automaton ? { automaton, matches, isExact: isCovered(pattern) } : [];
  });
  const tests = runs.flatMap(({ automaton }) => automaton.characterTests);
  const alphabet = alphabetOf(tests, excluded);
  const banned = new Set(excluded);
  const prefixes = new Set(
    excluded.flatMap((text) => Array.from({ length: text.length + 1 }, (_, end) => text.slice(0, end))),
  );
  const queue = [{ text: "", length: 0, states: runs.map(({ automaton }) => automaton.initial) }];
  const seen = new Set<string>();
  let moves = 0;
  for (const { text, length, states } of queue) {
    const stateOf = (index: number): number[] => states[index] as number[];
    const fits = runs.every((run, index) => run.automaton.accepts(stateOf(index), length === 0) === run.matches);
    if (fits && length >= least && !banned.has(text)) return text;
    for (const character of length < most ? alphabet : []) {
      if (++moves > MAX_MOVES) return undefined;
      const next = runs.map(({ automaton }, index) => automaton.after(stateOf(index), character));
      if (runs.some((run, index) => run.automaton.fate(next[index] as number[]) === !run.matches)) continue;
      const longer = text + character;
      const key = `${Math.min(length + 1, least)} ${next.join(";")} ${prefixes.has(longer) ? longer : ""}`;
      if (!seen.has(key)) queue.push({ text: longer, length: length + 1, states: next });
      seen.add(key);
    }
  }
  return runs.every(({ isExact }) => isExact) ? null : undefined;
}
