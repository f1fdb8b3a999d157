import { expect, it } from "vitest";
import { diffSchemas } from "../../src/index.js";
import { Automaton } from "../../src/reason/patterns/automaton.js";
import { Run } from "../../src/reason/patterns/run.js";
import { shortestString } from "../../src/reason/patterns/shortest.js";
import { Random } from "../../src/reason/random.js";

const PATTERNS = Number(process.env.BBLOCKS_RANDOM_PAIRS ?? 400);

function randomPattern(random, depth = 3) {
  const inner = () => randomPattern(random, depth - 1);
  const atom = () => random.pick(["a", "b", "<", ".", "[^a]", "^", "$", "\\b", "\\B"]);
  const group = () => `(?:${inner()}|${inner()})${random.pick(["", "*", "+", "?", "{2}"])}`;
  const look = () => `(?${random.pick(["=", "!", "<=", "<!"])}${inner()})`;
  const makers = depth === 0 ? [atom] : [atom, atom, group, look];
  return Array.from({ length: random.between(1, 2) }, () => random.pick(makers)()).join("");
}

const TEXTS = [""];
for (const text of TEXTS) if (text.length < 4) TEXTS.push(...[..."ab<"].map((it) => text + it));

it("an automaton matches what the engine matches, with any lookarounds", () => {
  const wrong = [];
  for (let seed = 1; seed <= PATTERNS; seed++) {
    const pattern = new RegExp(randomPattern(new Random(seed)), "u");
    const run = new Run(Automaton.of(pattern));
    const matches = (text) => run.accepts([...text].reduce((at, character) => run.after(at, character), run.initial));
    wrong.push(...TEXTS.filter((text) => matches(text) !== pattern.test(text)).map((text) => `${pattern} ${text}`));
  }
  expect(wrong).toEqual([]);
});

it("no short text refutes a proof about two patterns, and each text found is right", () => {
  const tally = { proved: 0, found: 0 };
  for (let seed = 1; seed <= PATTERNS; seed++) {
    const random = new Random(-seed);
    const [one, other] = [0, 1].map(() => new RegExp(randomPattern(random, 2), "u"));
    const patterns = [one, other].map((pattern) => ({ pattern, matches: pattern === one }));
    const text = shortestString({ patterns, excluded: [], least: 0, most: Infinity });
    const fits = (it) => one.test(it) && !other.test(it);
    expect(text === null ? !TEXTS.some(fits) : fits(text), `${one} ${other}`).toBe(true);
    tally[text === null ? "proved" : "found"]++;
  }
  expect(Math.min(tally.proved, tally.found)).toBeGreaterThan(PATTERNS / 10);
});

it.each([
  ["^[a-z_]+$", "^(?!tmp_)[a-z_]+$", "breaking"],
  ["^(?!tmp_)[a-z_]+$", "^(?!tmp_x)[a-z_]+$", "compatible"],
  ["^[a-z.]+$", "^[a-z.]+(?<!\\.bak)$", "breaking"],
  ["^[a-z ]+$", "^(?!.*\\bnull\\b)[a-z ]+$", "breaking"],
  ["^(?=.*\\d)(?=.*[A-Z]).{8,}$", "^(?=.*\\d).{6,}$", "compatible"],
  ["^(?!-)[a-z-]+$", "^[a-z][a-z-]*$", "same"],
  ["^[A-Za-z ]+$", "^[\\p{L} ]+$", "compatible"],
  ["^\\p{Lu}+$", "^\\p{L}+$", "compatible"],
  ["^[\\p{L}\\p{N}]+$", "^[\\p{L}\\p{Nd}]+$", "breaking"],
  ["^\\p{L}$", "^[\\p{Lu}\\p{Ll}\\p{Lm}\\p{Lo}]$", "breaking"],
  ["^\\p{L}$", "^[\\p{Lu}\\p{Ll}\\p{Lt}\\p{Lm}\\p{Lo}]$", "same"],
  ["^\\p{Script=Greek}+$", "^\\P{Script=Latin}+$", "compatible"],
  ["^[a-f]+$", "(?i)^[a-f]+$", "compatible"],
  ["^[a-z]{1,255}$", "^[a-z]{1,4096}$", "compatible"],
  ["(?i)^k$", "^[kK]$", "breaking"],
  ["^\\ud83d\\ude00$", "^[\\ud83d\\ude00-\\ud83d\\ude4f]$", "compatible"],
])("from %s to %s is %s", async (before, after, verdict) => {
  const schemas = [before, after].map((pattern) => ({ type: "string", pattern }));
  expect((await diffSchemas(...schemas)).verdict).toBe(verdict);
});
