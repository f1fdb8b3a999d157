import { memoized } from "../cache.js";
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

/** The starts of the lines that have been passed, and the last excerpt: a server's JSON may be one line of megabytes. */
const linesOf = memoized((_: Source) => ({ starts: [0], line: 0, excerpt: "" }));

export function placeAtOffset(source: Source, offset: number): Place {
  const { file, text } = source;
  const known = linesOf(source);
  const { starts } = known;
  const lineBreak = /\r\n?|\n/g;
  lineBreak.lastIndex = starts.at(-1) as number;
  while ((starts.at(-1) as number) <= offset)
    starts.push(lineBreak.test(text) ? lineBreak.lastIndex : Number.MAX_VALUE);
  let [line, after] = [1, starts.length];
  while (after - line > 1) {
    const middle = (line + after) >> 1;
    if ((starts[middle - 1] as number) <= offset) line = middle;
    else after = middle;
  }
  const start = starts[line - 1] as number;
  if (known.line !== line) {
    const withEnd = text.slice(start, starts[line]);
    const end = withEnd.endsWith("\r\n") ? -2 : withEnd.endsWith("\n") || withEnd.endsWith("\r") ? -1 : undefined;
    Object.assign(known, { line, excerpt: maskSecrets(withEnd.slice(0, end)) });
  }
  const { excerpt } = known;
  return { file, line, column: Math.min(offset - start, excerpt.length) + 1, excerpt };
}

/** `path:line`, to name a second place inside a message. */
export function describePlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}
