import { readFileSync, statSync } from "node:fs";
import { BblocksError, type Diagnostic, diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { TextEdit } from "../edit/edit.js";
import type { SchemaChecker } from "../instance/schema-checker.js";
import { describeSystemError } from "../source/read-file.js";
import { isReadOnly, writeAtomically } from "../source/write-files.js";
import { CHUNK_BYTES } from "./chunks.js";
import { isGzip } from "./gunzip.js";
import { describeRepairs } from "./mend/repair.js";
import { describeRefusals, type MendTarget, mendText } from "./mend-text.js";
import { recordsOf } from "./read-records.js";
import { RecordBytes } from "./record-bytes.js";
import { isYamlName, type Origin, parseRecords, type RecordText } from "./record-text.js";

export interface MendFileOptions {
  each?: boolean;
  checker: SchemaChecker;
  /** Whether a file is a test that has to fail. Asked only of one that has something to mend. */
  mustFail(path: string): boolean;
  /** Undefined for a record that has nothing to mend, or no profile. */
  targetOf(document: ParsedDocument): Promise<MendTarget | undefined>;
}

/** What was mended or refused, by the record's number in its file, from 0. */
export type NotesByRecord = Map<number, Diagnostic[]>;

function* chunksOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

const refusal = (file: string, cause: string, hint?: string): BblocksError =>
  new BblocksError(error("edit-refused", `nothing in this file was mended: ${cause}`, { file, hint }));

function stampOf(path: string): string {
  const { size, mtimeMs, ino } = statSync(path);
  return `${size} ${mtimeMs} ${ino}`;
}

/** Mends the records of one text: a YAML list may hold several. Adds their notes from the number `first`. */
async function mendRecords(
  record: RecordText,
  options: MendFileOptions,
  notes: NotesByRecord,
  first: number,
): Promise<{ count: number; edits: TextEdit[] }> {
  const syntax = isYamlName(record.origin.file) ? "yaml" : "json";
  const items = parseRecords(record, options.each);
  const isList = syntax === "yaml" && items[0]?.index !== undefined;
  const whole = (isList ? parseRecords(record) : items)[0]?.document;
  const edits: TextEdit[] = [];
  for (const [at, { document }] of items.entries()) {
    const target = document && (await options.targetOf(document));
    if (!whole || !target) continue;
    const mended = mendText({ document: whole, syntax, root: isList ? `/${at}` : "" }, target, options.checker);
    for (const edit of mended.edits) edits.push(edit);
    const said = [...describeRepairs(mended.repairs, document), ...describeRefusals(mended, document)];
    if (said.length > 0) notes.set(first + at, said);
  }
  return { count: items.length, edits };
}

/**
 * Mends the records of a JSON, JSON Lines or YAML file in place. The file is written whole, or not at all: then this
 * throws a `BblocksError`. One that cannot be opened is left for the check to report.
 */
export async function mendFile(origin: Origin & { path: string }, options: MendFileOptions): Promise<NotesByRecord> {
  const { path, file } = origin;
  const notes: NotesByRecord = new Map();
  let [stamp, bytes] = ["", Buffer.alloc(0)];
  try {
    // A pipe can be read only once.
    if (!statSync(path).isFile()) throw refusal(file, "it is no ordinary file");
    [stamp, bytes] = [stampOf(path), readFileSync(path)];
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "ERR_FS_FILE_TOO_LARGE")
      throw refusal(file, "it has more than 2 GB", "split it");
    if (thrown instanceof BblocksError) throw thrown;
    return notes;
  }
  const content = isGzip(bytes) ? undefined : new RecordBytes(bytes);
  let [number, isChanged] = [0, false];
  for await (const record of recordsOf(chunksOf(bytes), origin, { each: options.each })) {
    const located = typeof record.text === "string" ? content?.locate(record, record.text) : undefined;
    const { count, edits } = await mendRecords(
      { ...record, text: located?.text ?? record.text },
      options,
      notes,
      number,
    );
    number += count;
    if (edits.length === 0) continue;
    if (!isChanged && options.mustFail(path)) {
      const note = warning("edit-refused", "not mended: this is a test that has to fail", { file });
      return new Map([[number - count, [note]]]);
    }
    if (!content) throw refusal(file, "it is compressed", "unpack it, and run the command again");
    if (!located) throw refusal(file, `the bytes of the record on line ${record.line ?? 1} cannot be told apart`);
    content.edit(located, edits);
    isChanged = true;
  }
  if (!content || !isChanged) return notes;
  try {
    if (isReadOnly(path)) throw refusal(file, "it is read-only");
    if (stampOf(path) !== stamp) throw refusal(file, "it has changed since it was read", "run the command again");
  } catch (thrown) {
    throw thrown instanceof BblocksError ? thrown : refusal(file, describeSystemError(thrown));
  }
  try {
    writeAtomically(path, content.edited);
  } catch (thrown) {
    throw new BblocksError(diagnosticsOf(thrown).map((fault) => ({ ...fault, file })));
  }
  return notes;
}
