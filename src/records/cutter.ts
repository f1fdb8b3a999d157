import { isUtf8 } from "node:buffer";
import { type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../diagnostics/limits.js";
import { decodeText, detectEncoding, type Encoding, encodeText } from "../source/encoding.js";

/** Cuts pieces out of a stream before it decodes them, so that a bad byte or an endless piece costs that piece only. */
export class Cutter {
  readonly encoding: Encoding["name"];
  /** The bytes of one code unit. */
  readonly unit: number;
  private readonly mark: Uint8Array;
  private parts: Buffer[] = [];
  private size = 0;
  /** The start of a code unit that a chunk has cut in two. */
  private odd: Buffer = Buffer.alloc(0);
  private skip: number;

  /** @param start at least four bytes, which tell the encoding */
  constructor(
    start: Uint8Array,
    private readonly file: string,
    readonly limit: number = LIMITS.fileBytes,
  ) {
    const { name, markLength } = detectEncoding(start);
    this.encoding = name;
    this.unit = encodeText("\n", { name, markLength: 0 }).length;
    this.mark = encodeText("", { name, markLength: 1 });
    this.skip = markLength;
  }

  /** The next chunk in whole code units, without the byte-order mark. */
  align(chunk: Buffer): Buffer {
    const all = (this.odd.length > 0 ? Buffer.concat([this.odd, chunk]) : chunk).subarray(this.skip);
    const whole = all.length - (all.length % this.unit);
    [this.odd, this.skip] = [all.subarray(whole), 0];
    return all.subarray(0, whole);
  }

  keep(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.size > this.limit) this.parts = [];
    else this.parts.push(bytes);
  }

  /** Whether anything is kept when the stream has ended. */
  hasRest(): boolean {
    this.keep(this.odd);
    return this.size > 0;
  }

  /**
   * What was kept, as text, or why it is none. A fault's place is within the piece.
   * @param codePageOf the code page that a piece which is not UTF-8 says that it has
   */
  take(what: "line" | "item" | "file", codePageOf?: (bytes: Buffer) => string | undefined): string | Diagnostic {
    const { parts, size, file } = this;
    this.parts = [];
    this.size = 0;
    if (size > this.limit) {
      const message = `the ${what} has ${describeBytes(size)}; the limit is ${describeBytes(this.limit)}`;
      return error("limit-exceeded", message, { file, line: 1 });
    }
    const bytes = parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
    // A mark that starts a piece, as in files joined by `cat`, is for the slower way to drop.
    if (this.unit === 1 && bytes[0] !== this.mark[0] && isUtf8(bytes)) return bytes.toString();
    const codePage = this.unit === 1 && !isUtf8(bytes) && codePageOf?.(bytes);
    if (codePage) return new TextDecoder(codePage).decode(bytes);
    try {
      return decodeText(Buffer.concat([this.mark, bytes]), file);
    } catch (thrown) {
      return diagnosticsOf(thrown)[0] as Diagnostic;
    }
  }
}
