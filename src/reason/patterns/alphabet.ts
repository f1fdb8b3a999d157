import { cached } from "../../cache.js";

const PLAIN = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/ ";
/** Letters of other scripts; then the ends of the ranges that `\s` and `.` know, of the surrogates, and of Unicode. */
const LANDMARKS = [
  0xe9, 0x3b1, 0x436, 0x4e2d, 0xa0, 0x1680, 0x2000, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xd800, 0xdfff,
  0xfeff, 0x10ffff,
];
const LAST = 0x10ffff;

const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;

let unicode: string[] | undefined;

/** Every code point, in two texts, so that no two surrogates stand together as a pair. */
function allOfUnicode(): string[] {
  const span = (from: number, to: number): string => {
    let text = "";
    for (let at = from; at < to; at += 1024) {
      const points: number[] = [];
      for (let point = at; point < at + 1024; point++) points.push(point);
      text += String.fromCodePoint(...points);
    }
    return text;
  };
  unicode ??= [span(0, 0xdc00), span(0xdc00, LAST + 1)];
  return unicode;
}

const knownEdges = new Map<string, number[]>();

/** Where the ranges of a test begin and end, if it does not write that down: the engine is asked of every character. */
function hiddenEdges(test: RegExp): number[] {
  const { source, flags } = test;
  if (!flags.includes("i") && !/\\p\{|\\u\{?0*d[89a-f]/iu.test(source)) return [];
  return cached(knownEdges, String(test), () => {
    const runs = new RegExp(`(?:${source.slice(1, -1)}){1,4096}`, `${flags}g`);
    return allOfUnicode().flatMap((text) =>
      [...text.matchAll(runs)].flatMap(([run]) =>
        [run, [...run.slice(-2)].at(-1) as string].map((it) => it.codePointAt(0) as number),
      ),
    );
  });
}

/** One character for each way in which the tests and the excluded strings can treat one, the plainest first. */
export function alphabetOf(tests: readonly RegExp[], excluded: readonly string[]): string[] {
  const singled = new Set(excluded.flatMap((text) => [...text]));
  const sources = tests.map(({ source }) => source).join("");
  const escaped = [...sources.matchAll(/\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2}))/gi)];
  const edges = [
    ...LANDMARKS,
    ...[...sources, ...singled].map((character) => character.codePointAt(0) as number),
    ...escaped.map(([, braced, four, two]) => Number.parseInt(braced ?? four ?? two ?? "", 16)),
    ...tests.flatMap(hiddenEdges),
  ];
  // The edges of the ranges and their neighbours stand for all that lies between.
  const points = [
    ...Array.from({ length: 128 }, (_, index) => (index + 33) % 128),
    ...edges.flatMap((point) => [point, point + 1, point - 1]),
  ].filter((point) => point >= 0 && point <= LAST);
  // Half a surrogate pair is a character to a validator, but makes a poor example.
  const ordered = [...points.filter((it) => !isSurrogate(it)), ...points.filter(isSurrogate)];
  const bySignature = new Map<string, string>();
  for (const character of new Set([...PLAIN, ...ordered.map((point) => String.fromCodePoint(point))])) {
    const signature = singled.has(character) ? `=${character}` : tests.map((it) => Number(it.test(character))).join("");
    if (!bySignature.has(signature)) bySignature.set(signature, character);
  }
  return [...bySignature.values()];
}
