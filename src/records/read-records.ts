import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../diagnostics/limits.js";
import { type Place, placeAtOffset } from "../diagnostics/place.js";
import { itemsOf } from "./array-items.js";
import { Lookahead } from "./chunks.js";
import { Cutter } from "./cutter.js";
import { graphSyntaxOf } from "./frame/syntax.js";
import { gunzipped, isGzip } from "./gunzip.js";
import type { Chunks } from "./input-options.js";
import { type Line, linesOf } from "./lines.js";
import { refusalOfBinary, refusalOfTable } from "./other-formats.js";
import { needsFraming } from "./other-spelling.js";
import { isYamlName, noRecords, type Origin, type RecordText } from "./record-text.js";

export interface ReadOptions {
  /** Take the items of a top-level array as records. */
  each?: boolean;
  /** Also read Turtle and its kin, and HTML; and let one text be as large as a graph may be. */
  frame?: boolean;
  /** The fault of any array as a record, if it has one. A large array is then not read. */
  refusalOfArray?(place: Place): Diagnostic | undefined;
}

export const JSON_LINES = /\.(jsonl|ndjson|jsonlines|ldjson)(\.gz)?$/i;

const LINES_TO_TELL = 3;
const LARGE_BYTES = 256 * 1024;
const OPENING_BYTES = 4096;

const isBlank = (line: Line): boolean => !line.fault && line.text.trim() === "";

function isWhole(line: Line | undefined): boolean {
  if (!line || line.fault || !/^\s*\{/.test(line.text)) return false;
  try {
    return JSON.parse(line.text) !== undefined;
  } catch {
    return false;
  }
}

/** By the first lines that hold anything. The very first record may be the broken one. */
function looksLikeLines([first, ...others]: Line[]): boolean {
  if (!first || others.length === 0) return false;
  const goesOn = !first.fault && /[[{:,]\s*$/.test(first.text);
  return (!goesOn && isWhole(first)) || (isWhole(others[0]) && (!goesOn || isWhole(others[1])));
}

/** The lines of one record, up to the limit or the first that cannot be read. */
class Draft {
  fault?: Diagnostic;
  private readonly texts: string[] = [];
  private size = 0;

  constructor(
    private readonly origin: Origin,
    readonly line?: number,
    private readonly limit: number = LIMITS.fileBytes,
  ) {}

  add(line: Line): void {
    this.fault ??= line.fault;
    if (this.fault || line.fault) return;
    this.texts.push(line.text);
    this.size += line.text.length + 1;
    if (this.size <= this.limit) return;
    const message = `one record may have at most ${describeBytes(this.limit)}`;
    const hint = "JSON Lines may be of any size, and so may a JSON array with --each";
    this.fault = error("limit-exceeded", message, { file: this.origin.file, line: this.line, hint });
  }

  get record(): RecordText {
    return { origin: this.origin, line: this.line, text: this.fault ? [this.fault] : this.texts.join("\n") };
  }
}

/** One record, or one for each line: JSON Lines is known by its extension or by its first lines. */
async function* jsonRecords(chunks: AsyncGenerator<Line[]>, origin: Origin, limit: number): AsyncGenerator<RecordText> {
  const isNamedSo = JSON_LINES.test(origin.file);
  const head: Line[][] = [];
  const filled: Line[] = [];
  while (!isNamedSo && filled.length < LINES_TO_TELL) {
    const { value, done } = await chunks.next();
    if (done) break;
    head.push(value);
    filled.push(...value.filter((line) => !isBlank(line)).slice(0, LINES_TO_TELL));
  }
  const whole = isNamedSo || looksLikeLines(filled) ? undefined : new Draft(origin, undefined, limit);
  for (const part of [head, chunks]) {
    for await (const lines of part) {
      for (const line of lines) {
        if (whole) whole.add(line);
        else if (!isBlank(line)) yield { origin, line: line.number, text: line.fault ? [line.fault] : line.text };
      }
      if (whole?.fault) return yield whole.record;
    }
  }
  if (whole) yield whole.record;
}

/** YAML allows no line of a document to start with "---" or "...", so these cut a stream without a parser. */
async function* yamlRecords(chunks: AsyncIterable<Line[]>, origin: Origin): AsyncGenerator<RecordText> {
  let draft = new Draft(origin, 1);
  let [isStarted, isFilled, isEnded, isFirst] = [false, false, false, true];
  let before: Draft | undefined;
  for await (const lines of chunks) {
    for (const line of lines) {
      const text = line.fault ? "?" : line.text;
      const starts = /^---(\s|$)/.test(text);
      if (isEnded || (starts && (isStarted || isFilled))) {
        if (isFilled) before = draft;
        [draft, isStarted, isFilled] = [new Draft(origin, line.number), false, false];
      }
      draft.add(line);
      isStarted ||= starts;
      isEnded = /^\.\.\.\s*(#|$)/.test(text);
      isFilled ||= !/^(%|(---|\.\.\.)?\s*(#|$))/.test(text);
      if (!isFilled || !before) continue;
      yield before.record;
      [before, isFirst] = [undefined, false];
    }
  }
  const last = isFilled ? draft : before;
  // The only record of a file is named by the file alone.
  if (last) yield isFirst && last.line === 1 ? { ...last.record, line: undefined } : last.record;
}

/** Enough to tell JSON's first signs, in any encoding. */
const openingOf = (start: Buffer): string => start.toString("latin1", 0, OPENING_BYTES).replace(/[^\t-~]/g, "");

/** The legacy encoding that a page's `<meta>` names, if it is one that can be decoded. */
function codePageOf(page: Buffer): string | undefined {
  const [, label] = /<meta\s[^<>]*charset\s*=\s*["']?([\w-]+)/i.exec(page.toString("latin1", 0, OPENING_BYTES)) ?? [];
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf-") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

async function wholeText(input: Lookahead, cutter: Cutter, isPage: boolean): Promise<RecordText["text"]> {
  for await (const chunk of input) cutter.keep(cutter.align(chunk));
  const text = cutter.hasRest() ? cutter.take("file", isPage ? codePageOf : undefined) : "";
  return typeof text === "string" ? text : [text];
}

async function* cut(input: Lookahead, origin: Origin, options: ReadOptions): AsyncGenerator<RecordText> {
  const { file } = origin;
  const isEnough = (it: Buffer): boolean =>
    it.length >= OPENING_BYTES || (it.length >= 4 && /^\s*[[{]\s*\S/.test(openingOf(it)));
  const start = await input.peek(isEnough);
  const [cutter, opening] = [new Cutter(start, file, options.frame ? LIMITS.graphBytes : undefined), openingOf(start)];
  const syntax = graphSyntaxOf(file, opening);
  const other = refusalOfBinary(file, start) ?? (syntax ? undefined : refusalOfTable(file, opening, isYamlName(file)));
  if (other) return yield { origin, text: [other] };
  if (syntax && options.frame) return yield { origin, syntax, text: await wholeText(input, cutter, syntax === "html") };
  // A file that is named as JSON and holds a server's error page is broken JSON.
  if (syntax && syntax !== "xml" && !/\.(geo|nd)?json\w*(\.gz)?$/i.test(file))
    return yield { origin, text: [needsFraming(syntax, { file, line: 1, column: 1 })] };
  if (isYamlName(file)) return yield* yamlRecords(linesOf(input, cutter), origin);
  if (options.each && /^\s*\[/.test(opening)) return yield* itemsOf(input, cutter, origin);
  if (/^\s*\[\s*[{["]/.test(opening) && !JSON_LINES.test(file)) {
    const { line, column } = placeAtOffset({ file, text: opening }, opening.indexOf("["));
    const isLarge = (it: Buffer): boolean => it.length >= LARGE_BYTES;
    const refusal = isLarge(await input.peek(isLarge)) && options.refusalOfArray?.({ file, line, column });
    const isExpanded = /"https?:\/\/[^"]*"\s*:\s*\[/.test(opening);
    if (refusal)
      return yield { origin, text: [isExpanded ? needsFraming("expanded", { file, line, column }) : refusal] };
  }
  yield* jsonRecords(linesOf(input, cutter), origin, cutter.limit);
}

/** The records of JSON, JSON Lines or YAML, gzipped or not; at least one. Throws where the bytes cannot be read. */
export async function* recordsOf(
  chunks: Chunks,
  origin: Origin,
  options: ReadOptions = {},
): AsyncGenerator<RecordText> {
  const raw = new Lookahead(chunks);
  let input = raw;
  try {
    if (isGzip(await raw.peek(({ length }) => length >= 2))) input = new Lookahead(gunzipped(raw, origin.file));
    let isEmpty = true;
    for await (const record of cut(input, origin, options)) {
      isEmpty = false;
      yield record;
    }
    if (isEmpty) yield { origin, text: [noRecords(origin.file, "the file holds no record")] };
  } finally {
    await input.close();
    await raw.close();
  }
}
