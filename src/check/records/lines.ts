import { type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../../diagnostics/limits.js";
import { decodeText, detectEncoding, encodeText } from "../../source/encoding.js";

export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** A line without its end, or why it cannot be read. */
export type Line = { number: number; text: string; fault?: undefined } | { number: number; fault: Diagnostic };

/** Cuts bytes into lines before it decodes them, so that a bad byte costs one line only. */
class Splitter {
  private readonly lineFeed: Buffer;
  private readonly mark: Uint8Array;
  private parts: Uint8Array[] = [];
  private size = 0;
  private number = 0;
  /** The start of a character that a chunk has cut in two. */
  private odd: Buffer = Buffer.alloc(0);
  private skip: number;

  constructor(
    start: Uint8Array,
    private readonly file: string,
  ) {
    const { name, markLength } = detectEncoding(start);
    this.lineFeed = Buffer.from(encodeText("\n", { name, markLength: 0 }));
    this.mark = encodeText("", { name, markLength: 1 });
    this.skip = markLength;
  }

  private keep(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.size > LIMITS.fileBytes) this.parts = [];
    else this.parts.push(bytes);
  }

  private *finishLine(): Generator<Line> {
    const { parts, size, file } = this;
    [this.parts, this.size] = [[], 0];
    const number = ++this.number;
    if (size > LIMITS.fileBytes) {
      const message = `the line has ${describeBytes(size)}; the limit is ${describeBytes(LIMITS.fileBytes)}`;
      return yield { number, fault: error("limit-exceeded", message, { file, line: number }) };
    }
    let text: string;
    try {
      text = decodeText(Buffer.concat([this.mark, ...parts]), file);
    } catch (thrown) {
      return yield { number, fault: { ...(diagnosticsOf(thrown)[0] as Diagnostic), line: number } };
    }
    // A lone CR ends a line too.
    const lines = text.replace(/\r$/, "").split("\r");
    this.number += lines.length - 1;
    for (const [index, line] of lines.entries()) yield { number: number + index, text: line };
  }

  *push(chunk: Uint8Array): Generator<Line> {
    const unit = this.lineFeed.length;
    const all = Buffer.concat([this.odd, chunk]).subarray(this.skip);
    const bytes = all.subarray(0, all.length - (all.length % unit));
    [this.odd, this.skip] = [all.subarray(bytes.length), 0];
    let start = 0;
    for (let at = bytes.indexOf(this.lineFeed); at >= 0; at = bytes.indexOf(this.lineFeed, at + 1)) {
      if (at % unit !== 0) continue;
      this.keep(bytes.subarray(start, at));
      yield* this.finishLine();
      start = at + unit;
    }
    this.keep(bytes.subarray(start));
  }

  *end(): Generator<Line> {
    this.keep(this.odd);
    if (this.size > 0) yield* this.finishLine();
  }
}

/** The lines of a stream in UTF-8, UTF-16 or UTF-32, holding one at a time. */
export async function* linesOf(chunks: Chunks, file: string): AsyncGenerator<Line> {
  let start: Buffer = Buffer.alloc(0);
  let splitter: Splitter | undefined;
  for await (const chunk of chunks) {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    if (splitter) {
      yield* splitter.push(bytes);
      continue;
    }
    start = Buffer.concat([start, bytes]);
    // Four bytes tell the encoding.
    if (start.length < 4) continue;
    splitter = new Splitter(start, file);
    yield* splitter.push(start);
  }
  if (!splitter) {
    splitter = new Splitter(start, file);
    yield* splitter.push(start);
  }
  yield* splitter.end();
}
