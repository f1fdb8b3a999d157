import { parseNumber } from "../json/exact-number.js";
import type { Outline } from "./outline.js";

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const BACKSLASH = 0x5c;
const COLON = 0x3a;

export const opens = (code: number): boolean => code === 0x5b || code === 0x7b;
export const closes = (code: number): boolean => code === 0x5d || code === 0x7d;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

const NUMBER = /\d[\d.]*(?:[eE][-+]?\d+)?/y;
const WORD = /.[^\s,\]}]*/sy;
const FILLER = /[\s,:]*/y;

function endOf(token: RegExp, text: string, start: number): number {
  token.lastIndex = start;
  return token.test(text) ? token.lastIndex : start;
}

/** Just past the closing quote. Most of a record is strings, and `indexOf` crosses them fastest. */
function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((at - before) % 2 === 1) return at + 1;
  }
  return text.length;
}

export interface JsonSurvey {
  keys: number;
  /** Whether JSON.parse would round a number or move a key. */
  isLossy: boolean;
  /** Where the nesting passes the limit. */
  tooDeepAt?: number;
}

/** One pass over a text that need not be valid. */
export function surveyJson(text: string, mostLevels: number): JsonSurvey {
  let keys = 0;
  let depth = 0;
  let isLossy = false;
  let lastString = 0;
  for (let at = 0; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      lastString = at;
      at = endOfString(text, at);
    } else if (isDigit(code)) {
      const end = endOf(NUMBER, text, at);
      isLossy ||= typeof parseNumber(text.slice(text[at - 1] === "-" ? at - 1 : at, end)) !== "number";
      at = end;
    } else {
      if (code === COLON) {
        keys++;
        const first = text.charCodeAt(lastString + 1);
        isLossy ||= isDigit(first) || first === BACKSLASH;
      } else if (closes(code)) depth--;
      else if (opens(code) && ++depth > mostLevels) return { keys, isLossy, tooDeepAt: at };
      at++;
    }
  }
  return { keys, isLossy };
}

function endOfValue(text: string, start: number): number {
  if (!opens(text.charCodeAt(start))) return text[start] === '"' ? endOfString(text, start) : endOf(WORD, text, start);
  let depth = 0;
  let at = start;
  do {
    const code = text.charCodeAt(at);
    if (opens(code)) depth++;
    else if (closes(code)) depth--;
    at = code === QUOTE ? endOfString(text, at) : at + 1;
  } while (depth > 0 && at < text.length);
  return at;
}

/** A value of a valid JSON text. Its members are looked for only when they are asked for. */
export class JsonOutline implements Outline {
  private found?: Map<string, Outline>;

  constructor(
    private readonly text: string,
    readonly value: Outline["value"] = { start: endOf(FILLER, text, 0), end: text.trimEnd().length },
    readonly key?: Outline["key"],
  ) {}

  get members(): Map<string, Outline> {
    if (this.found) return this.found;
    const { text, value } = this;
    this.found = new Map();
    if (!opens(text.charCodeAt(value.start))) return this.found;
    let at = endOf(FILLER, text, value.start + 1);
    const next = (): Outline["value"] => {
      const span = { start: at, end: endOfValue(text, at) };
      at = endOf(FILLER, text, span.end);
      return span;
    };
    while (at < value.end - 1) {
      const key = text[value.start] === "{" ? next() : undefined;
      const name = key ? JSON.parse(text.slice(key.start, key.end)) : String(this.found.size);
      this.found.set(name, new JsonOutline(text, next(), key));
    }
    return this.found;
  }
}
