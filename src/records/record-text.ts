import { type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place, TextDocument } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { parseDocument } from "../source/parse.js";
import { TextAfterEnd } from "../source/parse-json.js";
import type { GraphSyntax } from "./frame/syntax.js";

export type Origin = Omit<TextDocument, "text">;

/** Where a record stands in a file that holds several. */
export interface Position {
  line?: number;
  /** For an item of an array: its number, from 0. */
  index?: number;
}

/** A record as it was cut from its file. It is plain data, so that another thread can parse it. */
export interface RecordText extends Position {
  origin: Origin;
  /** Or why there is none. */
  text: string | Diagnostic[];
  /** Set for a whole file that is neither JSON nor YAML. */
  syntax?: GraphSyntax;
  /** Where on its line it starts. */
  column?: number;
}

export interface ReadRecord extends Position {
  /** Missing where it cannot be read; `diagnostics` then says why. */
  document?: ParsedDocument;
  diagnostics: Diagnostic[];
}

const MAX_INDENT = 200;

export const isYamlName = (file: string): boolean => /\.ya?ml(ld)?(\.gz)?$/i.test(file);

export function noRecords(file: string, cause: string): Diagnostic {
  return error("no-records", `nothing was checked: ${cause}`, { file });
}

/** From a place within a record's text to that in its file. */
export function shifted<T extends Partial<Place>>(place: T, { line, column = 1 }: Omit<RecordText, "text">): T {
  if (line === undefined) return place;
  const moved = { ...place, line: line + (place.line ?? 1) - 1 };
  if (column === 1 || place.line !== 1 || place.column === undefined) return moved;
  // An excerpt starts where its line does, and of a long line that start is no longer at hand.
  const excerpt = column > MAX_INDENT ? undefined : " ".repeat(column - 1) + place.excerpt;
  return { ...moved, column: place.column + column - 1, excerpt };
}

/** For JSON that is laid out as the other kind of file. */
function withLayoutHint(fault: Diagnostic, thrown: unknown, text: string, line: number | undefined): Diagnostic {
  if (line === undefined && thrown instanceof TextAfterEnd)
    return { ...fault, hint: "several records go one on each line, as `jq -c` writes them" };
  if (line !== 1 || !/^\s*[[{]\s*$/.test(text)) return fault;
  return {
    ...fault,
    hint: "JSON Lines has a whole record on each line; name other JSON .json, and give an array --each",
  };
}

function parseRecord(record: RecordText): ReadRecord {
  const { origin, text, line, index } = record;
  if (typeof text !== "string") return { line, index, diagnostics: text };
  const diagnostics: Diagnostic[] = [];
  const onDuplicate = (fault: Diagnostic): number => diagnostics.push(shifted(fault, record));
  try {
    const parsed = parseDocument(
      { ...origin, text, firstLine: line },
      { syntax: isYamlName(origin.file) ? "yaml" : "json", onDuplicate },
    );
    const place: ParsedDocument["place"] = (pointer, part) => shifted(parsed.place(pointer, part), record);
    return { line, index, document: { ...parsed, place }, diagnostics };
  } catch (thrown) {
    const faults = diagnosticsOf(thrown).map((fault) => shifted(fault, record));
    return { line, index, diagnostics: faults.map((fault) => withLayoutHint(fault, thrown, text, line)) };
  }
}

/** One record or, with `each`, the items of a YAML list, which cannot be cut apart before it is parsed. */
export function parseRecords(record: RecordText, each = false): ReadRecord[] {
  const whole = parseRecord(record);
  const { document } = whole;
  if (!each || !isYamlName(record.origin.file) || !document || !Array.isArray(document.value)) return [whole];
  if (document.value.length === 0)
    return [{ line: whole.line, diagnostics: [noRecords(document.file, "the list is empty")] }];
  const lineOf = (index: number): number => document.place(`/${index}`).line ?? 1;
  return document.value.map((value, index, { length }) => {
    const within = (pointer: string): string => joinPointer("", index) + pointer;
    const [line, end] = [
      lineOf(index),
      index + 1 < length && whole.diagnostics.length > 0 ? lineOf(index + 1) : Infinity,
    ];
    return {
      line,
      index,
      document: {
        ...document,
        value,
        span: (pointer, part) => document.span(within(pointer), part),
        place: (pointer, part) => document.place(within(pointer), part),
      },
      diagnostics: whole.diagnostics.filter((it) => (it.line ?? line) >= line && (it.line ?? line) < end),
    };
  });
}
