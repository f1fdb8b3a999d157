import { isNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { likelyMatches } from "../patterns/matches.js";
import type { Random } from "../random.js";

const WORDS = "river basin survey coastal sediment forest annual climate sample station alpine harbour".split(" ");

type Maker = (random: Random) => string;
const padded = (value: number): string => String(value).padStart(2, "0");
const word: Maker = (random) => random.pick(WORDS);
const phrase: Maker = (random) => `${word(random).replace(/^./, (it) => it.toUpperCase())} ${word(random)}`;
const date: Maker = (it) => `${it.between(2001, 2025)}-${padded(it.between(1, 12))}-${padded(it.between(1, 28))}`;
const time: Maker = (it) => `${padded(it.between(0, 23))}:${padded(it.between(0, 59))}:00Z`;
const host: Maker = (random) => `${word(random)}.example.org`;
const email: Maker = (random) => `${word(random)}@example.org`;
const url: Maker = (random) => `https://example.org/${word(random)}/${random.between(1, 999)}`;
const hex = (random: Random, length: number): string =>
  Array.from({ length }, () => random.between(0, 15).toString(16)).join("");

const FORMATS: [formats: RegExp, make: Maker][] = [
  [/^date$/, date],
  [/^(iso-)?date-?time$/, (random) => `${date(random)}T${time(random)}`],
  [/^(iso-)?time$/, time],
  [/^duration$/, (random) => `P${random.between(1, 30)}D`],
  [/^(idn-)?email$/, email],
  [/^(idn-)?host-?name$/, host],
  [/^(ipv4|ip-address)$/, (random) => `192.0.2.${random.between(1, 254)}`],
  [/^ipv6$/, (random) => `2001:db8::${hex(random, 4)}`],
  [/^(url|[ui]ri(-reference|-template)?)$/, url],
  [/^uuid$/, (it) => `${hex(it, 8)}-${hex(it, 4)}-4${hex(it, 3)}-a${hex(it, 3)}-${hex(it, 12)}`],
  [/^json-pointer$/, (random) => `/${word(random)}`],
  [/^relative-json-pointer$/, (random) => `0/${word(random)}`],
  [/^regex$/, (random) => `^${word(random)}`],
  [/^byte$/, (random) => btoa(word(random))],
];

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
  for (const format of parts.map((part) => part.data("format"))) {
    const make = typeof format === "string" && FORMATS.find(([formats]) => formats.test(format))?.[1];
    const made = make ? make(random) : undefined;
    if (made !== undefined) yield* [made, made.toUpperCase()];
    if (make === url) yield* ["https://example.org/", "urn:x:1"];
    if (make === url || make === email)
      yield make(random).replace(/\w+(?=@|\/\d+$)/, "a".padEnd(Math.min(least, 2000), "b"));
  }
  const text = (NAMES.find(([names]) => names.test(name))?.[1] ?? phrase)(random);
  yield text;
  yield word(random);
  for (const source of parts.map((part) => part.data("pattern"))) {
    const pattern = typeof source === "string" && regExpOf(source);
    if (pattern) yield* likelyMatches(pattern, random, 12, least);
  }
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
  if (listed) yield* random.shuffled(listed).slice(0, 8);
  else if (parts.some((part) => part.has("const"))) return;
  else if (typeof like === "string") yield* strings(parts, name, random);
  else if (isNumber(like)) yield* numbers(parts, random);
  else if (typeof like === "boolean") yield random.next() < 0.5;
}
