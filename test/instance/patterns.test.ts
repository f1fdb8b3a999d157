import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compilePattern } from "../../src/schema/pattern.js";
import { quickLengthOf } from "../../src/schema/pattern-cost.js";
import { respellPattern } from "../../src/schema/pattern-respell.js";
import { loadPackage } from "../../src/source/load-package.js";
import { checkerOf } from "../support/checks.js";

describe("the reading of a pattern", () => {
  it.each([
    ["\\A[a-z]+\\Z", ["delta"], ["AdeltaZ", "delta\n"]],
    ["^a{,2}b{,}$", ["", "aabbb"], ["aaa", "a{,2}b{,}"]],
    ["^\\\\A\\-$", ["\\A-"], ["-"]],
    ["^\\p{L}+\\-\\d\\_$", ["Nørd-1_"], ["p{L}-1_"]],
    ["^(?P<q>['\"]).(?P=q)(?#a pair)$", ["'😀'"], ["'a\""]],
    ["(?i)^[a-zø]+\\.tif$", ["SCØn.TiF"], ["scan.png"]],
    ["(?i)^[^a-]$", ["b"], ["A", "-"]],
    ["^(?i:a(?-i:b))c$", ["Abc"], ["ABc", "AbC"]],
    ["(?i)^(.)\\1$", ["aA"], ["ab"]],
    ["(?s)(?m)^a.b$", ["x\na\nb\ny"], ["xa\nb"]],
    ["(?m)\\Aa$", ["a\nb"], ["b\na"]],
    ["(?x) ^ a [ ] \\# b + # a comment\n $", ["a #bb"], ["a#b"]],
    ["^[]a]+[^]]$", ["]ab"], ["a]"]],
    ["^[\\w-.]+{x}$", ["a-.{x}"], ["a,{x}"]],
    ["^\\a\\101\\0\\U0001F600[\\b\\1]$", ["\x07A\0😀\x01"], ["aA\0😀\x01"]],
    ["^[^][]?\\d$", ["\n1"], ["a١"]],
  ])("%s", (source, matching, others) => {
    const pattern = compilePattern(source);
    expect([...matching, ...others].filter((text) => pattern.test(text))).toEqual(matching);
  });

  it.each([
    ["a\\hb", "the escape \\h is not supported"],
    ["\\Qa.b\\E", "the escape \\Q is not supported"],
    ["\\N{DASH}", "the escape \\N{DASH} is not supported"],
    ["[\\A]", "the escape \\A is not supported"],
    ["[[:alpha:]]", "the POSIX class [:alpha:] is not supported"],
    ["\\p{IsLatin}", "invalid property name"],
    ["(?U)a", "the flag U is not supported"],
    ["a\\", "the escape \\ is not supported"],
    ["[a", "unterminated character class"],
    ["a)(?i)", "unmatched ')'"],
  ])("refuses %s, which would else be read as text", (source, cause) => {
    expect(compilePattern(source)).toBe(cause);
  });

  it("writes out what a flag means", () => {
    const piece = fc.constantFrom("a", "K", "ß", "[a-c]", "[^B]", "\\p{Lu}", "\\.", ".", "+", "|", "^", "$", "\\d");
    const text = fc.string({ unit: fc.constantFrom(..."aAbBkKẞß.1\n"), maxLength: 3 });
    const body = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
    fc.assert(
      fc.property(body, fc.array(text, { minLength: 30 }), (source, texts) => {
        fc.pre(compilePattern(source) instanceof RegExp);
        const [ours, native] = [new RegExp(respellPattern(`(?ims)${source}`).source, "u"), new RegExp(source, "imsu")];
        expect(texts.filter((it) => ours.test(it))).toEqual(texts.filter((it) => native.test(it)));
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe("a pattern that backtracks", () => {
  const quickLength = (source) => quickLengthOf(compilePattern(source), loadPackage);

  it.each([
    "^([A-Za-z]+ ?)+$",
    "(a|a)*b",
    "^(a*)*$",
    "^(\\w|\\d)+$",
    "^(?=(a+)+$)",
    "^(é|\\p{L})+$",
    "(?i)^(a|A)+\\1$",
  ])("%s gets the time limit on all but the shortest texts", (source) => expect(quickLength(source)).toBeLessThan(25));

  it.each([
    "^[a-z]+(-[a-z]+)*$",
    "^https?://\\S+$",
    "^\\d{4}(-\\d\\d(-\\d\\d)?)?$",
    "^[^@]+@[^@]+\\.[^@]+$",
    "\\.csv$",
  ])("%s needs none on a text of usual length", (source) => expect(quickLength(source)).toBeGreaterThan(300));

  it("is stopped, with the value and the rule, and is no pass under `not`", async () => {
    const check = await checkerOf("properties:\n  name:\n    not:\n      pattern: '^([A-Za-z]+ ?)+$'");
    const name = "Hubert Blaine Wolfeschlegelsteinhausenbergerdorff Senior 2";
    const stopped = [{ code: "limit-exceeded", severity: "error", pointer: "/name", line: 2, rule: { line: 4 } }];
    expect([check({ name }), check({ name })]).toMatchObject([stopped, stopped]);
    expect([check({ name: "Ada 2" }), check({ name: "Ada" })]).toMatchObject([[], [{ code: "schema-violation" }]]);
  });
});
