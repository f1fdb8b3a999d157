import type { Span } from "../../diagnostics/place.js";
import { lineStartAt, type TextEdit } from "../edit.js";

/** YAML's ways to write a string include JSON's. Turtle and SPARQL share theirs. */
export type Quoting = "yaml" | "turtle" | "none";

const OPENINGS = { yaml: /^(?:[&!]\S*\s+)*(["']|[|>][^\r\n]*|)/, turtle: /^("""|'''|["'])/, none: /^()/ };
const ESCAPE = /\\(?:u[\da-f]{4}|U[\da-f]{8}|x[\da-f]{2}|\r\n|.)/isy;
const BLANK_ESCAPE = /^\\([nrtfv_LP\s]|\r\n)$/;
/** What YAML reads as the same text without quotes, in a block and between brackets. */
const PLAIN = /^(?!(true|false|null|yes|no|on|off|[\d.+-]+)$)[\p{L}\p{N}_$./][^\s,[\]{}]*(?<!:)$/iu;

const BEYOND_ASCII = /[\u0080-\uffff]/g;
/** As Python writes JSON, unless it is told otherwise. */
const isKeptAscii = (host: string): boolean => host.includes("\\u") && host.search(BEYOND_ASCII) < 0;
const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

function decoded(sequence: string): string {
  if (/^\\(u.{4}|U.{8}|x..)$/.test(sequence)) return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
  return BLANK_ESCAPE.test(sequence) ? " " : sequence.slice(1);
}

/**
 * Where the characters of a string stand in the text that spells it. Folding and indentation only change white space,
 * so all other characters pair up in order.
 */
export class WrittenString {
  /** By offset in the value, for all but white space. */
  private readonly spans: Span[] = [];

  private constructor(
    private readonly host: string,
    private readonly span: Span,
    private readonly value: string,
    private readonly opening: string,
    private readonly hasEscapes: boolean,
  ) {}

  /** Undefined where the span does not spell the value, as for a YAML alias. */
  static at(host: string, span: Span | undefined, value: string, quoting: Quoting): WrittenString | undefined {
    if (!span) return undefined;
    const [lead = "", opening = ""] = OPENINGS[quoting].exec(host.slice(span.start, span.end)) ?? [];
    const body = { start: span.start + lead.length, end: span.end - (/^["']/.test(opening) ? opening.length : 0) };
    const written = new WrittenString(host, body, value, opening, quoting === "turtle" || opening === '"');
    return written.pairUp() ? written : undefined;
  }

  private pairUp(): boolean {
    const { host, value, span } = this;
    let index = 0;
    for (let start = span.start, end = start; start < span.end; start = end) {
      ESCAPE.lastIndex = start;
      const sequence = this.hasEscapes && host[start] === "\\" ? ESCAPE.exec(host)?.[0] : undefined;
      const characters = sequence ? decoded(sequence) : (host[start] as string);
      end = start + (sequence?.length ?? (!this.hasEscapes && this.opening === "'" && characters === "'" ? 2 : 1));
      if (/\s/.test(characters)) continue;
      while (/\s/.test(value.charAt(index))) index++;
      if (!sequence && value[index] !== characters) return false;
      for (let unit = 0; unit < characters.length; unit++) this.spans[index++] = { start, end };
    }
    return value.slice(index).trim() === "";
  }

  /** For an offset beside white space: the end of the character before it, and as many spaces as follow in both. */
  private offsetOf(offset: number): number {
    let last = offset - 1;
    while (last >= 0 && !this.spans[last]) last--;
    const end = this.spans[last]?.end;
    if (end === undefined)
      return /^[|>]/.test(this.opening) ? (this.spans.find(Boolean)?.start ?? this.span.start) : this.span.start;
    const gap = this.value.slice(last + 1, offset);
    return this.host.startsWith(gap, end) ? end + gap.length : end;
  }

  /** The edit of the host's text that makes this edit of the value. */
  carry({ start, end, text }: TextEdit, lineBreak: string): TextEdit {
    const { host, value, opening } = this;
    const from = (end > start ? this.spans[start]?.start : undefined) ?? this.offsetOf(start);
    const to = end > start ? (this.spans[end - 1]?.end ?? this.spans[end]?.start ?? this.offsetOf(end)) : from;
    let written = text;
    if (this.hasEscapes) {
      written = text
        .replaceAll("\\", "\\\\")
        .replaceAll(opening[0] as string, "\\$&")
        .replaceAll("\n", "\\n");
      if (host.slice(this.span.start, this.span.end).includes("\\/")) written = written.replaceAll("/", "\\/");
      if (text.search(BEYOND_ASCII) >= 0 && isKeptAscii(host)) written = written.replace(BEYOND_ASCII, unicodeEscape);
    } else if (opening === "'") written = text.replaceAll("'", "''");
    else if (
      opening === "" &&
      text !== "" &&
      start === 0 &&
      end === value.length &&
      PLAIN.test(value) &&
      !PLAIN.test(text)
    )
      written = JSON.stringify(text);
    else if (text.includes("\n")) {
      const indent = from - lineStartAt(host, from) - (start - lineStartAt(value, start));
      written = text.replaceAll("\n", lineBreak + " ".repeat(Math.max(indent, 0)));
    }
    return { start: from, end: to, text: written };
  }
}
