import { type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { describeBytes, LIMITS } from "../../diagnostics/limits.js";
import type { ParsedDocument, Place, TextDocument } from "../../diagnostics/place.js";
import { parseDocument } from "../../source/parse.js";
import { type Chunks, type Line, linesOf } from "./lines.js";

export type Origin = Omit<TextDocument, "text">;

export interface ReadRecord {
  /** Set for a record of JSON Lines. */
  line?: number;
  /** Missing where it cannot be read; `diagnostics` then says why. */
  document?: ParsedDocument;
  diagnostics: Diagnostic[];
}

export const JSON_LINES = /\.(jsonl|ndjson|jsonlines|ldjson)$/i;

export function parseRecord(source: TextDocument, line?: number): ReadRecord {
  const onLine = <T extends Partial<Place>>(place: T): T => (line === undefined ? place : { ...place, line });
  const diagnostics: Diagnostic[] = [];
  try {
    const syntax = /\.ya?ml(ld)?$/i.test(source.file) ? "yaml" : "json";
    const parsed = parseDocument(source, { syntax, onDuplicate: (fault) => diagnostics.push(onLine(fault)) });
    return {
      line,
      document: { ...parsed, place: (pointer, part) => onLine(parsed.place(pointer, part)) },
      diagnostics,
    };
  } catch (thrown) {
    return { line, diagnostics: diagnosticsOf(thrown).map(onLine) };
  }
}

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
  return isWhole(first) || (isWhole(others[0]) && (!goesOn || isWhole(others[1])));
}

const LINES_TO_TELL = 3;
const isBlank = (line: Line): boolean => !line.fault && line.text.trim() === "";

async function asOneRecord(head: Line[], rest: AsyncIterable<Line>, origin: Origin): Promise<ReadRecord> {
  const texts: string[] = [];
  let size = 0;
  for (const lines of [head, rest]) {
    for await (const line of lines) {
      if (line.fault) return { diagnostics: [line.fault] };
      size += line.text.length + 1;
      if (size > LIMITS.fileBytes) {
        const message = `one record may have at most ${describeBytes(LIMITS.fileBytes)}`;
        return {
          diagnostics: [error("limit-exceeded", message, { file: origin.file, hint: "JSON Lines may be of any size" })],
        };
      }
      texts.push(line.text);
    }
  }
  const record = parseRecord({ ...origin, text: texts.join("\n") });
  const [fault] = record.diagnostics;
  if (fault?.message.includes("more text after"))
    fault.hint = "several records go one on each line, as `jq -c` writes them";
  return record;
}

/** One record, or one for each line: JSON Lines is known by its extension or by its first lines. */
export async function* recordsOf(chunks: Chunks, origin: Origin): AsyncGenerator<ReadRecord> {
  const lines = linesOf(chunks, origin.file);
  const isNamedSo = JSON_LINES.test(origin.file);
  try {
    const head: Line[] = [];
    const filled: Line[] = [];
    while (!isNamedSo && filled.length < LINES_TO_TELL) {
      const { value, done } = await lines.next();
      if (done) break;
      head.push(value);
      if (!isBlank(value)) filled.push(value);
    }
    if (!isNamedSo && !looksLikeLines(filled)) return yield await asOneRecord(head, lines, origin);
    for (const part of [filled, lines]) {
      for await (const line of part) {
        if (line.fault) yield { line: line.number, diagnostics: [line.fault] };
        else if (!isBlank(line)) yield parseRecord({ ...origin, text: line.text }, line.number);
      }
    }
  } finally {
    await lines.return(undefined);
  }
}
