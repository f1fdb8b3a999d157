import fc from "fast-check";
import { DataFactory } from "n3";
import { describe, expect, it } from "vitest";
import { XSD } from "../../src/rdf/graph.js";
import { isWellFormed } from "../../src/rdf/xsd/lexical.js";
import { compareValues } from "../../src/rdf/xsd/order.js";
import { shapePatternOf } from "../../src/rdf/xsd/pattern.js";
import { shaclOf } from "../support/checks.js";

const typed = (text, type) => DataFactory.literal(text, DataFactory.namedNode(XSD + type));
const SEEDED = { seed: 1, numRuns: 300 };

describe("a datatype's texts", () => {
  it.each([
    [
      "date",
      "2024-02-29|2000-02-29|0000-01-01|-0044-03-15|12021-01-01+14:00",
      "2021-02-30|1900-02-29|2021-25-12|2021-04-31|21-01-01|02021-01-01|2021-01-01+14:01|2021-01-01T00:00:00| 2021-01-01",
    ],
    [
      "dateTime",
      "2021-12-31T24:00:00|2021-01-01T00:00:59.999999999999Z",
      "2021-02-30T00:00:00|2021-01-01T24:00:01|2021-01-01T24:00:00.1|2021-01-01T00:00:60|2021-01-01T10:00|2021-01-01",
    ],
    ["dateTimeStamp", "2021-01-01T00:00:00-05:00", "2021-01-01T00:00:00"],
    ["time", "24:00:00.00|09:30:00Z", "25:00:00|09:60:00|9:30:00"],
    ["gYear", "2021|-0001Z", "21|+2021"],
    ["gYearMonth", "2021-12", "2021-13|2021-00"],
    ["gMonthDay", "--02-29", "--02-30|--04-31"],
    ["gMonth", "--12", "--13|12"],
    ["gDay", "---31", "---32|---00"],
    ["duration", "P1Y2M3DT4H5M6.5S|-PT0S", "P|PT|P1YT|P1S|P-1Y|P1.5Y|P1W"],
    ["yearMonthDuration", "P1Y13M", "P1D|PT1M"],
    ["dayTimeDuration", "P1DT1M", "P1M|P1Y"],
    ["integer", "+007|-0|123456789012345678901234567890", "1.0||1e3|٣"],
    ["long", "9223372036854775807|-9223372036854775808", "9223372036854775808"],
    ["unsignedByte", "255|-0", "256|-1"],
    ["negativeInteger", "-1", "-0"],
    ["decimal", "1.|.5|-0.0", ".|1e3|NaN"],
    ["double", "1e400|-INF|+INF|NaN|1.E0", "inf|Infinity|-NaN|1e|0x10"],
    ["boolean", "true|0", "True|yes|"],
    ["hexBinary", "|0aFF", "0|0g"],
    ["base64Binary", "|YQ==|YW I=|YWJj", "YQ=|YR==|YWJ=|Y=Q=|YWJj "],
    ["language", "en|zh-Hant-TW", "en_GB|toolongtag|"],
    ["token", "a b", " a|a  b|a\tb"],
    ["NCName", "é-1|_", "1a|a:b|"],
    ["NMTOKENS", "1 a:b", "a,b|"],
    ["string", "|😀\n", "\0|\ud800"],
  ])("xsd:%s", (type, valid, invalid) => {
    expect(valid.split("|").filter((text) => !isWellFormed(typed(text, type)))).toEqual([]);
    expect(invalid.split("|").filter((text) => isWellFormed(typed(text, type)))).toEqual([]);
  });

  it("has the days that JavaScript's calendar has", () => {
    const [years, months, days] = [
      [1000, 2800],
      [1, 12],
      [27, 31],
    ].map(([min, max]) => fc.integer({ min, max }));
    const property = fc.property(years, months, days, (year, month, day) => {
      const exists = new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
      return isWellFormed(typed(`${year}-${String(month).padStart(2, "0")}-${day}`, "date")) === exists;
    });
    fc.assert(property, SEEDED);
  });
});

describe("the order of values", () => {
  it.each([
    ["9007199254740993 integer", ">", "9007199254740992 long"],
    ["0.10000000000000000001 decimal", ">", "0.1 decimal"],
    ["+01 int", "=", "1.0 decimal"],
    ["0.1 float", "=", "0.1 decimal"],
    ["0.1 float", ">", "0.1 double"],
    ["-INF double", "<", "-1 integer"],
    ["NaN double", "?", "NaN double"],
    ["1 string", "?", "1 integer"],
    ["one integer", "?", "1 integer"],
    ["Z string", "<", "a string"],
    ["\uff5e string", "<", "😀 string"],
    ["false boolean", "<", "1 boolean"],
    ["2022-06-01T09:00:00 dateTime", ">", "1990-01-01T00:00:00Z dateTimeStamp"],
    ["2000-01-01T14:00:00 dateTime", "?", "2000-01-01T00:00:00Z dateTime"],
    ["2000-01-01T14:00:00.1 dateTime", ">", "2000-01-01T00:00:00Z dateTime"],
    ["2000-01-01T00:00:00.0001Z dateTime", ">", "2000-01-01T00:00:00Z dateTime"],
    ["1999-12-31T24:00:00Z dateTime", "=", "1999-12-31T18:30:00-05:30 dateTime"],
    ["-0044-03-15 date", "<", "0001-01-01Z date"],
    ["2000-01-01 date", "?", "1990-01-01T00:00:00 dateTime"],
    ["9999 gYear", "<", "10000 gYear"],
    ["24:00:00 time", "<", "00:00:01 time"],
    ["P1Y duration", "=", "P12M yearMonthDuration"],
    ["P1M duration", "?", "P30D duration"],
    ["P1M duration", "<", "P32D duration"],
    ["-PT1.5S duration", "<", "-PT1S dayTimeDuration"],
  ])("%s %s %s", (a, sign, b) => {
    const [x, y] = [a, b].map((it) => typed(...it.split(" ")));
    const signOf = (order) => (typeof order === "string" ? "?" : "<=>"[Math.sign(order) + 1]);
    expect([signOf(compareValues(x, y)), signOf(compareValues(y, x))]).toEqual([
      sign,
      { "<": ">", ">": "<" }[sign] ?? sign,
    ]);
  });

  it("is that of JavaScript's dates", () => {
    const dates = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true });
    const property = fc.property(dates, fc.integer({ min: -1e10, max: 1e10 }), (date, step) => {
      const [a, b] = [new Date(+date + step), date].map((it) => typed(it.toISOString(), "dateTime"));
      return compareValues(a, b) === Math.sign(step);
    });
    fc.assert(property, SEEDED);
  });

  it("says when time zones leave it open", async () => {
    const shapes =
      '[] sh:targetSubjectsOf ex:p ; sh:path ex:p ; sh:minInclusive "2000-01-01T00:00:00Z"^^xsd:dateTime .';
    const { diagnostics } = await shaclOf(shapes, 'ex:x ex:p "2000-01-01T05:00:00"^^xsd:dateTime .');
    expect(diagnostics).toMatchObject([
      { severity: "error", hint: expect.stringContaining("only one has a time zone") },
    ]);
  });
});

describe("sh:pattern", () => {
  it.each([
    ["^\\w+$", "", ["Tromsø", "東京", "a_1"], ["a b", "a-b", "a\n"]],
    ["^[\\w-]+\\W$", "", ["ø-ø!"], ["øø"]],
    ["^\\d\\D$", "", ["٣a"], ["a٣", "1٣"]],
    ["^[^\\s]+$", "", ["a\u00a0b"], ["a b", "a\tb"]],
    ["^[^\\W\\d]$", "", ["ø"], ["1", "!"]],
    ["^\\i\\c*$", "", ["é:a-1"], ["1a"]],
    ["^[a-z-[aeiou-[e]]]+$", "", ["bce"], ["ba", "B"]],
    ["^\\p{IsGreek}\\P{IsBasicLatin}\\p{Lu}$", "", ["αéÉ"], ["aéÉ", "αeÉ"]],
    ["^a.b$", "", ["a😀b", "a\u2028b"], ["a\nb", "a\rb"]],
    ["^a.b$", "s", ["a\nb"], ["ab"]],
    ["^b$", "m", ["a\nb\nc"], ["a\rb"]],
    ["^a [ ] b$", "xi", ["A B"], ["a   b"]],
    ["a.(", "q", ["xa.("], ["ab("]],
    ["^(a|b)\\1\\-\\_{x}]$", "", ["aa-_{x}]"], ["ab-_{x}]"]],
    ["(?i)\\A(?P<n>a{,2})(?P=n)\\Z", "", ["", "AAaa"], ["aaaaaa", "A"]],
    ["\\bå\\b", "", ["i å"], ["påsk"]],
    ["^[]+.\\-]\\u00e9\\x41$", "", ["]éA", "-éA"], [",éA"]],
  ])("%s %s", (source, flags, matching, others) => {
    const pattern = shapePatternOf(source, flags);
    expect([...matching, ...others].filter((text) => pattern.test(text))).toEqual(matching);
  });

  it.each([
    ["[a", "unterminated character class"],
    ["\\p{IsElvish}", "there is no Unicode block Elvish"],
    ["\\y", "invalid escape"],
  ])("says why %s is none", (source, cause) => expect(shapePatternOf(source)).toContain(cause));
});
