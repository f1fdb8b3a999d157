import { cached } from "../../cache.js";
import { shortestString } from "../patterns/shortest.js";
import type { Random } from "../random.js";

const WORDS = "river basin survey coastal sediment forest annual climate sample station alpine harbour".split(" ");

export type Maker = (random: Random) => string;
const padded = (value: number): string => String(value).padStart(2, "0");
export const word: Maker = (random) => random.pick(WORDS);
export const date: Maker = (it) =>
  `${it.between(2001, 2025)}-${padded(it.between(1, 12))}-${padded(it.between(1, 28))}`;
const time: Maker = (it) => `${padded(it.between(0, 23))}:${padded(it.between(0, 59))}:00Z`;
export const email: Maker = (random) => `${word(random)}@example.org`;
export const url: Maker = (random) => `https://example.org/${word(random)}/${random.between(1, 999)}`;
const hex = (random: Random, length: number): string =>
  Array.from({ length }, () => random.between(0, 15).toString(16)).join("");

const DAY = "(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)";
const DATES = [`20[12]\\d-${DAY}`, `[1-9]\\d{3}-${DAY}`, `\\d{4}-${DAY}|\\d\\d(?:0[48]|[2468][048]|[13579][26])-02-29`];
const CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d";
const TIME = `${CLOCK}:[0-5]\\d(?:\\.\\d+)?(?:Z|[-+]${CLOCK})`;
const LABEL = "[a-zA-Z\\d]+(?:-[a-zA-Z\\d]+)*";
const HOST = `${LABEL}(?:\\.${LABEL})*`;
const BYTE = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const GROUP = "[\\da-fA-F]{1,4}";
const IN_URI = "(?:[\\w.~!$&'()*+,;=:@/?-]|%[\\dA-F]{2})*";
const PATH = `${IN_URI}(?:#${IN_URI})?`;
const WEB = [`https://example\\.org/${PATH}`, `(?:https?|ftp)://${LABEL}\\.${HOST}(?::\\d+)?(?:/${PATH})?`];
const URIS = [...WEB, `[a-zA-Z][a-zA-Z\\d+.-]*:(?=.)${PATH}`];

interface Format {
  names: RegExp;
  make: Maker;
  /** Patterns for texts of the format, from the most lifelike to the widest. */
  outlines: string[];
}

const format = (names: RegExp, make: Maker, ...outlines: string[]): Format => ({ names, make, outlines });

const FORMATS: Format[] = [
  format(/^date$/, date, ...DATES),
  format(/^(iso-)?date-?time$/, (it) => `${date(it)}T${time(it)}`, ...DATES.map((it) => `(?:${it})T${TIME}`)),
  format(/^(iso-)?time$/, time, TIME),
  format(
    /^duration$/,
    (random) => `P${random.between(1, 30)}D`,
    "P(?:\\d+W|(?=.)(?:\\d+Y(?:\\d+M(?:\\d+D)?)?|\\d+M(?:\\d+D)?|\\d+D)?(?:T(?:\\d+H(?:\\d+M(?:\\d+S)?)?|\\d+M(?:\\d+S)?|\\d+S))?)",
  ),
  format(
    /^(idn-)?email$/,
    email,
    ...["example\\.org", `${LABEL}\\.${HOST}`].map((it) => `[\\w+-]+(?:\\.[\\w+-]+)*@${it}`),
  ),
  format(/^(idn-)?host-?name$/, (random) => `${word(random)}.example.org`, `${HOST}\\.example\\.org`, HOST),
  format(/^(ipv4|ip-address)$/, (random) => `192.0.2.${random.between(1, 254)}`, `${BYTE}(?:\\.${BYTE}){3}`),
  format(
    /^ipv6$/,
    (random) => `2001:db8::${hex(random, 4)}`,
    `(?:${GROUP}(?::${GROUP}){0,3})?::${GROUP}(?::${GROUP}){0,2}|${GROUP}(?::${GROUP}){7}`,
  ),
  format(/^(url|[ui]ri)$/, url, ...URIS),
  format(/^[ui]ri-(reference|template)$/, url, ...URIS, PATH, "(?:[\\w./:?=&-]|\\{\\w+\\})*"),
  format(
    /^uuid$/,
    (it) => `${hex(it, 8)}-${hex(it, 4)}-4${hex(it, 3)}-a${hex(it, 3)}-${hex(it, 12)}`,
    "[\\da-fA-F]{8}(?:-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}",
  ),
  format(/^json-pointer$/, (random) => `/${word(random)}`, "(?:/(?:[^~]|~[01])*)?"),
  format(/^relative-json-pointer$/, (random) => `0/${word(random)}`, "(?:0|[1-9]\\d*)(?:#|/(?:[^~]|~[01])*)?"),
  format(/^regex$/, (random) => `^${word(random)}`, "[\\w ^$.|-]*"),
  format(/^byte$/, (random) => btoa(word(random)), "(?:[A-Za-z\\d+/]{4})*(?:[A-Za-z\\d+/]{2}[A-Za-z\\d+/=]=)?"),
];

export function formatNamed(name: unknown): Format | undefined {
  return typeof name === "string" ? FORMATS.find(({ names }) => names.test(name)) : undefined;
}

const known = new Map<string, string | null | undefined>();

/** Texts that are likely to be of the format, to match the patterns and to have such a length. */
export function* textsOfFormat(
  { make, outlines }: Format,
  patterns: readonly RegExp[],
  [least, most]: [number, number],
  random: Random,
): Generator<string> {
  for (const outline of outlines) {
    const text = cached(known, JSON.stringify([outline, patterns.map(String), least, most]), () => {
      const all = [new RegExp(`^(?:${outline})$`, "u"), ...patterns].map((pattern) => ({ pattern, matches: true }));
      return shortestString({ patterns: all, excluded: [], least: Math.max(least, 1), most });
    });
    if (!text) continue;
    // The shortest text is always the same, and bare. So first as much of a lifelike one is mixed in as may fit.
    const model = make(random);
    const name = text.lastIndexOf("/") + 1;
    if (make === url) yield text.slice(0, name) + word(random) + text.slice(name);
    if (make === email) yield word(random) + text.slice(text.indexOf("@"));
    if (model.length === text.length) {
      for (let cut = 1; cut < text.length; cut++)
        yield* [text.slice(0, cut) + model.slice(cut), model.slice(0, -cut) + text.slice(-cut)];
    }
    yield text;
  }
}
