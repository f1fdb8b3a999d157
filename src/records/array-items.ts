import { error } from "../diagnostics/diagnostic.js";
import { BACKSLASH, COMMA, closes, opens, QUOTE } from "../source/scan-json.js";
import type { Bytes } from "./chunks.js";
import type { Cutter } from "./cutter.js";
import { type Origin, type RecordText, shifted } from "./record-text.js";

const [LINE_FEED, RETURN, SPACE, TAB, OPEN_ARRAY, CLOSE_ARRAY] = [0x0a, 0x0d, 0x20, 0x09, 0x5b, 0x5d];

function codeUnitsOf(bytes: Buffer, { unit, encoding }: Cutter): ArrayLike<number> {
  if (unit === 1) return bytes;
  const read = encoding.endsWith("le") ? bytes.readUIntLE : bytes.readUIntBE;
  return new Uint32Array(bytes.length / unit).map((_, at) => read.call(bytes, at * unit, unit));
}

/** How many columns a code unit beyond ASCII adds. Columns count as JavaScript's strings do. */
function widthOf(code: number, unit: number): number {
  if (unit > 1) return code > 0xffff ? 2 : 1;
  return code < 0xc0 ? 0 : code < 0xf0 ? 1 : 2;
}

/** Finds where the items of an array start and end, by its brackets and quotes alone. Several arrays may follow. */
class ItemFinder {
  /** Set once a fault leaves no way to tell where the next item starts. */
  isLost = false;
  private found: RecordText[] = [];
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  private wantsItem = false;
  private previous = 0;
  private line = 1;
  private column = 1;
  private index = 0;
  private item?: Omit<RecordText, "text">;

  constructor(
    private readonly cutter: Cutter,
    private readonly origin: Origin,
  ) {}

  private fault(cause: string): void {
    const { origin, line, column } = this;
    const fault = error("syntax", `not valid JSON: ${cause}`, { file: origin.file, line, column });
    this.found.push({ origin, line, text: [fault] });
  }

  private finish(item: Omit<RecordText, "text">): void {
    const taken = this.cutter.take("item");
    this.found.push({ ...item, text: typeof taken === "string" ? taken : [shifted(taken, item)] });
    this.item = undefined;
  }

  /** A code unit that is neither blank nor in a string, in no item or between an item's outermost brackets. */
  private atTop(code: number): "starts" | "ends" | undefined {
    if (this.depth === 0) {
      this.isLost = code !== OPEN_ARRAY;
      if (this.isLost) this.fault("there is more text after the end of the array, and it is not checked");
      this.depth = 1;
      return undefined;
    }
    if (code !== COMMA && code !== CLOSE_ARRAY) {
      // A brace too many breaks its own item only.
      this.enter(closes(code) ? 0 : code);
      return this.item ? undefined : "starts";
    }
    if (!this.item && code === COMMA) this.fault("expected an item before this comma");
    else if (!this.item && this.wantsItem) this.fault("a trailing comma stands before this");
    this.wantsItem = code === COMMA;
    if (code === CLOSE_ARRAY) this.depth = 0;
    return "ends";
  }

  private enter(code: number): void {
    if (code === QUOTE) this.isInString = true;
    else if (opens(code)) this.depth++;
    else if (closes(code)) this.depth--;
  }

  push(chunk: Buffer): RecordText[] {
    const { cutter, origin } = this;
    const { unit } = cutter;
    const bytes = cutter.align(chunk);
    const codes = codeUnitsOf(bytes, cutter);
    let start = 0;
    for (let at = 0; at < codes.length && !this.isLost; at++) {
      const code = codes[at] as number;
      if (code === LINE_FEED || code === RETURN) {
        if (code === RETURN || this.previous !== RETURN) this.line++;
        this.column = 0;
        // No string goes on past its line, so a lost quote breaks no more than that.
        this.isInString = this.isEscaped = false;
      } else if (this.isInString) {
        this.isInString = this.isEscaped || code !== QUOTE;
        this.isEscaped = !this.isEscaped && code === BACKSLASH;
      } else if (this.depth > 1) this.enter(code);
      else if (code !== SPACE && code !== TAB) {
        const event = this.atTop(code);
        if (event === "starts") {
          this.item = { origin, line: this.line, column: this.column, index: this.index++ };
          start = at;
        } else if (event === "ends" && this.item) {
          cutter.keep(bytes.subarray(start * unit, at * unit));
          this.finish(this.item);
        }
      }
      this.column += code < 0x80 ? 1 : widthOf(code, unit);
      this.previous = code;
    }
    if (this.item) cutter.keep(bytes.subarray(start * unit));
    return this.found.splice(0);
  }

  end(): RecordText[] {
    const isInItem = this.depth > 1 || this.isInString;
    if (this.item) this.finish(this.item);
    if (this.depth > 0 && !isInItem) this.fault('expected "]", but the text ends');
    return this.found;
  }
}

/** The items of a JSON array of any size, holding one at a time. */
export async function* itemsOf(chunks: Bytes, cutter: Cutter, origin: Origin): AsyncGenerator<RecordText> {
  const finder = new ItemFinder(cutter, origin);
  for await (const chunk of chunks) {
    yield* finder.push(chunk);
    if (finder.isLost) return;
  }
  yield* finder.end();
}
