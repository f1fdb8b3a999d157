import type { Json } from "../json/value.js";
import { maskSecrets } from "./secrets.js";

/** Where something stands. Lines and columns count from 1. */
export interface Place {
  /** Relative to the register's root, with forward slashes; a URL for a fetched file. */
  file: string;
  line?: number;
  column?: number;
  /** The text of that line. */
  excerpt?: string;
}

/** Offsets into a document's text; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface TextDocument {
  /** A `file:` URL, or the web address of a fetched or mapped file. */
  readonly url: string;
  /** The name that diagnostics show. */
  readonly file: string;
  /** Where it lies on disk, unless it was fetched or came from a stream. */
  readonly path?: string;
  /** Decoded, without a byte-order mark, with the file's own line ends. */
  readonly text: string;
  /** For a text that was cut from its file: the line on which it starts there, for messages that name a line. */
  readonly firstLine?: number;
}

export interface ParsedDocument extends TextDocument {
  readonly value: Json;
  /** Exactly where a JSON pointer's value, or the key before it, is written. */
  span(pointer: string, part?: "key" | "value"): Span | undefined;
  /** The place of a pointer (by default of its key), or of the nearest ancestor that is written down. */
  place(pointer: string, part?: "key" | "value"): Place;
}

type Source = Pick<TextDocument, "file" | "text">;

/** A check asks for places in the order of the text, and a server's JSON may be one line of megabytes. */
const lastLines = new WeakMap<Source, { line: number; start: number; next: number; excerpt: string }>();

export function placeAtOffset(source: Source, offset: number): Place {
  const { file, text } = source;
  let last = lastLines.get(source);
  if (!last || offset < last.start || offset >= last.next) {
    let { line, start } = last && offset >= last.start ? last : { line: 1, start: 0 };
    const lineBreak = /\r\n?|\n/g;
    lineBreak.lastIndex = start;
    let found = lineBreak.exec(text);
    for (; found && lineBreak.lastIndex <= offset; found = lineBreak.exec(text)) {
      line++;
      start = lineBreak.lastIndex;
    }
    const next = found ? lineBreak.lastIndex : Number.POSITIVE_INFINITY;
    last = { line, start, next, excerpt: maskSecrets(text.slice(start, found?.index)) };
    lastLines.set(source, last);
  }
  const { line, start, excerpt } = last;
  return { file, line, column: Math.min(offset - start, excerpt.length) + 1, excerpt };
}

/** `path:line`, to name a second place inside a message. */
export function describePlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}
