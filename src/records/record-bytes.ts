import type { Span } from "../diagnostics/place.js";
import { applyEdits, type TextEdit } from "../edit/edit.js";
import { decodeText, detectEncoding, type Encoding, encodeText } from "../source/encoding.js";
import type { RecordText } from "./record-text.js";

/** A record's own bytes in its file, and their text with the file's own line ends. */
export interface LocatedRecord extends Span {
  text: string;
}

/** The bytes of a file of records. Records are found and replaced in their order; every other byte stays. */
export class RecordBytes {
  private readonly encoding: Encoding;
  private readonly breaks: { feed: Buffer; carriage: Buffer };
  private line = { number: 1, start: 0 };
  private readonly next = { feed: -1, carriage: -1 };
  /** The end of the last record that was found. */
  private passed = 0;
  private readonly pieces: Uint8Array[] = [];
  private copied = 0;

  constructor(private readonly bytes: Buffer) {
    const { name, markLength } = detectEncoding(bytes);
    this.encoding = { name, markLength: 0 };
    this.breaks = { feed: this.encode("\n"), carriage: this.encode("\r") };
    this.line.start = markLength;
  }

  private encode(text: string): Buffer {
    return Buffer.from(encodeText(text, this.encoding));
  }

  /** Where these bytes next stand as whole characters, or the end of the file. */
  private find(wanted: Buffer, from: number): number {
    let at = this.bytes.indexOf(wanted, from);
    while (at > 0 && at % this.breaks.feed.length !== 0) at = this.bytes.indexOf(wanted, at + 1);
    return at < 0 ? this.bytes.length : at;
  }

  private startOfLine(number: number): number {
    const { next, breaks } = this;
    const unit = breaks.feed.length;
    while (this.line.number < number) {
      const { start } = this.line;
      if (next.feed < start) next.feed = this.find(breaks.feed, start);
      if (next.carriage < start) next.carriage = this.find(breaks.carriage, start);
      const end = next.feed === next.carriage + unit ? next.feed : Math.min(next.feed, next.carriage);
      this.line = { number: this.line.number + 1, start: end + unit };
    }
    return this.line.start;
  }

  /** Undefined where the bytes there are not the record's. */
  locate({ line = 1, origin }: RecordText, text: string): LocatedRecord | undefined {
    const lines = text.split(/\r\n?|\n/);
    const [first, last] = [this.encode(lines[0] ?? ""), this.encode(lines.at(-1) ?? "")];
    const start = this.find(first, Math.max(this.passed, this.startOfLine(line)));
    const end = (lines.length > 1 ? this.startOfLine(line + lines.length - 1) : start) + last.length;
    this.passed = end;
    const mark = encodeText("", { ...this.encoding, markLength: 1 });
    const written = decodeText(Buffer.concat([mark, this.bytes.subarray(start, end)]), origin.file);
    return written.replace(/\r\n?/g, "\n") === lines.join("\n") ? { start, end, text: written } : undefined;
  }

  edit({ start, end, text }: LocatedRecord, edits: TextEdit[]): void {
    this.pieces.push(this.bytes.subarray(this.copied, start), this.encode(applyEdits(text, edits)));
    this.copied = end;
  }

  get edited(): Buffer {
    return Buffer.concat([...this.pieces, this.bytes.subarray(this.copied)]);
  }
}
