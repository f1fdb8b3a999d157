import { isNumber } from "../../json/exact-number.js";
import { type Json, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { likelyMatches } from "../patterns/matches.js";
import type { Random } from "../random.js";
import { date, email, formatNamed, type Maker, textsOfFormat, url, word } from "./formats.js";

const phrase: Maker = (random) => `${word(random).replace(/^./, (it) => it.toUpperCase())} ${word(random)}`;

/** Where a schema says nothing, a property's name often does. */
const NAMES: [names: RegExp, make: Maker][] = [
  [/^@id$|(url|uri|href)$/i, url],
  [/e-?mail$/i, email],
  [/(^|[^a-z])date|Date/, date],
  [/version$/i, (random) => `${random.between(1, 3)}.${random.between(0, 9)}.0`],
  [/language$/i, () => "en"],
  [/^@type$|(^|[^a-z])id$|Id$/, word],
];

/** The values that the authors give. */
export function givenValues(parts: readonly SchemaNode[]): Json[] {
  return parts.flatMap((part) => {
    const examples = part.data("examples");
    const single = ["example", "default"].flatMap((name) => (part.has(name) ? [part.data(name) as Json] : []));
    return [...(Array.isArray(examples) ? examples : []), ...single];
  });
}

function numbersIn(parts: readonly SchemaNode[], ...keywords: string[]): number[] {
  return parts.flatMap((part) => keywords.map((name) => part.data(name)).filter(isNumber)).map(Number);
}

function* strings(parts: readonly SchemaNode[], name: string, random: Random): Generator<string> {
  const least = Math.max(0, ...numbersIn(parts, "minLength"));
  const most = Math.min(...numbersIn(parts, "maxLength"));
  const patterns = parts.flatMap((part) => stringsOf(part.data("pattern"))).flatMap((it) => regExpOf(it) ?? []);
  const formats = parts.flatMap((part) => formatNamed(part.data("format")) ?? []);
  for (const { make } of formats) {
    const made = make(random);
    yield* [made, made.toUpperCase()];
    if (make === url) yield* ["https://example.org/", "urn:x:1"];
    if (make === url || make === email)
      yield make(random).replace(/\w+(?=@|\/\d+$)/, "a".padEnd(Math.min(least, 2000), "b"));
  }
  const text = (NAMES.find(([names]) => names.test(name))?.[1] ?? phrase)(random);
  yield text;
  yield word(random);
  for (const format of least < 2000 ? formats : []) yield* textsOfFormat(format, patterns, [least, most], random);
  for (const pattern of patterns) yield* likelyMatches(pattern, random, 12, least);
  if (least < 2000) yield text.padEnd(least, ` ${text}`).slice(0, most);
}

function* numbers(parts: readonly SchemaNode[], random: Random): Generator<number> {
  const [lows, highs] = [
    numbersIn(parts, "minimum", "exclusiveMinimum"),
    numbersIn(parts, "maximum", "exclusiveMaximum"),
  ];
  const top = Math.min(...highs);
  const low = Math.max(...lows, top > 0 ? (top > 200 ? 0 : -200) : top - 100, lows.length === 0 && top > 0 ? 0 : -1e15);
  const high = Math.min(top, low + 200);
  const [step] = numbersIn(parts, "multipleOf");
  for (let attempt = 0; attempt < 3 && Math.abs(low) < 1e15; attempt++) {
    const value = low + random.next() * (high - low);
    const multiple = step && Number((Math.ceil(value / step) * step).toPrecision(12));
    // Validators that divide doubles would dispute some multiples of a fraction.
    if (step)
      yield* Number.isInteger((multiple as number) / step) && (multiple as number) % step === 0
        ? [multiple as number]
        : [];
    else yield* [Number(value.toFixed(2)) + 0, Math.round(value) + 0];
  }
}

/** Values that could stand in place of a scalar and look more real. The caller tests each. */
export function* madeUpValues(parts: readonly SchemaNode[], like: Json, name: string, random: Random): Generator<Json> {
  const listed = parts.map((part) => part.data("enum")).find(Array.isArray);
  if (listed) yield* random.shuffled(listed).slice(0, parts.some((part) => part.has("format")) ? 200 : 8);
  else if (parts.some((part) => part.has("const"))) return;
  else if (typeof like === "string") yield* strings(parts, name, random);
  else if (isNumber(like)) yield* numbers(parts, random);
  else if (typeof like === "boolean") yield random.next() < 0.5;
}
