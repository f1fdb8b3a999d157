import type { Span } from "../diagnostics/place.js";
import { parseNumber } from "../json/exact-number.js";
import { isIndexLike } from "../json/value.js";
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

/** The offsets of the commas that stand between a value and a closing bracket, in a text that need not be valid. */
export function trailingCommasIn(text: string): number[] {
  const offsets: number[] = [];
  const token = /"|,(?=\s*[\]}])(?<![[{,:]\s*,)/g;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === ",") offsets.push(match.index);
    else token.lastIndex = endOfString(text, match.index);
  }
  return offsets;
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

/** The value or key that starts at an offset. */
const spanAt = (text: string, start: number): Span => ({ start, end: endOfValue(text, start) });

/** A value of a valid JSON text. Its members are looked for only when they are asked for, and cost a number each. */
export class JsonOutline implements Outline {
  private readonly found = new Map<string, Outline>();
  /** Where each item starts, up to the last that was asked for. */
  private items?: number[];
  private keys?: Map<string, number>;

  constructor(
    private readonly text: string,
    readonly value: Span = { start: endOf(FILLER, text, 0), end: text.trimEnd().length },
    readonly key?: Span,
  ) {}

  get members(): Outline["members"] {
    return opens(this.text.charCodeAt(this.value.start)) ? this : undefined;
  }

  get(name: string): Outline | undefined {
    const known = this.found.get(name);
    const outline = known ?? (this.text[this.value.start] === "[" ? this.item(name) : this.property(name));
    if (outline && !known) this.found.set(name, outline);
    return outline;
  }

  private after(start: number): number {
    return endOf(FILLER, this.text, endOfValue(this.text, start));
  }

  private item(name: string): Outline | undefined {
    const { text, value } = this;
    if (!isIndexLike(name)) return undefined;
    this.items ??= [endOf(FILLER, text, value.start + 1)];
    const [items, index] = [this.items, Number(name)];
    for (let last = items.at(-1) as number; items.length <= index && last < value.end - 1; items.push(last))
      last = this.after(last);
    const start = items[index] ?? value.end;
    return start < value.end - 1 ? new JsonOutline(text, spanAt(text, start)) : undefined;
  }

  private property(name: string): Outline | undefined {
    const { text, value } = this;
    if (!this.keys) {
      this.keys = new Map();
      for (let at = endOf(FILLER, text, value.start + 1); at < value.end - 1; at = this.after(this.after(at)))
        this.keys.set(JSON.parse(text.slice(at, endOfValue(text, at))), at);
    }
    const start = this.keys.get(name);
    return start === undefined
      ? undefined
      : new JsonOutline(text, spanAt(text, this.after(start)), spanAt(text, start));
  }
}
