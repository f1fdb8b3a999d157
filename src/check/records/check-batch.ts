import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { parseRecords, type ReadRecord, type RecordText } from "../../records/record-text.js";
import type { RecordChecker } from "./record-checker.js";

export interface RecordResult {
  file: string;
  /** Where a record starts, in a file that holds several. */
  line?: number;
  /** With `each`: the item's number in its array, from 0. */
  index?: number;
  /** The name of the block that it was checked against. Of several, the one with the most URIs. */
  profile: string | null;
  valid: boolean;
  /** Each profile that it was checked against. */
  profiles: { name: string; valid: boolean }[];
  /** The URIs that it declares and that no profile has. */
  unchecked: string[];
  /** The URIs that it declares and whose profiles need others too, so that they were not checked. Missing if none. */
  incomplete?: string[];
  /** With `detect`: the profiles that it could declare, and does not. */
  fits?: string[];
  /** With `fix`: a note for each edit. Their places are those before the edits. */
  repairs?: Diagnostic[];
  diagnostics: Diagnostic[];
}

export interface CheckedBatch {
  results: RecordResult[];
  /** About the register, from `RecordChecker.news`. */
  news: Diagnostic[][];
}

/** The records of one piece of a file: as they are written or, with a framer, as it finds and writes them. */
export async function* recordsIn(
  record: RecordText,
  { framer }: RecordChecker,
  each = false,
): AsyncGenerator<ReadRecord> {
  const { origin, syntax, text } = record;
  if (framer && syntax && typeof text === "string") return yield* framer.frame({ source: { ...origin, text }, syntax });
  for (const read of parseRecords(record, each)) {
    if (!framer || !read.document) yield read;
    else {
      for await (const { document, line = read.line, diagnostics } of framer.frame({ document: read.document }))
        yield { line, index: read.index, document, diagnostics: [...read.diagnostics.splice(0), ...diagnostics] };
    }
  }
}

export async function checkRecord(file: string, read: ReadRecord, checker: RecordChecker): Promise<RecordResult> {
  const { line, index, document, diagnostics: ofReading } = read;
  const checked = document ? await checker.check(document) : checker.unread(ofReading);
  const { profile, profiles = [], unchecked = [], incomplete, fits, diagnostics: ofChecking } = checked;
  const diagnostics = [...ofReading, ...ofChecking].map((it) => ({ ...it, block: profile?.path }));
  return {
    file,
    ...(line !== undefined && { line }),
    ...(index !== undefined && { index }),
    profile: profile?.name ?? null,
    valid: !diagnostics.some(isError),
    profiles,
    unchecked,
    ...(incomplete?.length && { incomplete }),
    ...(fits && { fits }),
    diagnostics,
  };
}

/** The whole work on some records, the same in every thread. */
export async function checkBatch(batch: RecordText[], checker: RecordChecker, each = false): Promise<CheckedBatch> {
  const results: RecordResult[] = [];
  for (const record of batch) {
    const reads = checker.framer ? recordsIn(record, checker, each) : parseRecords(record, each);
    for await (const read of reads) results.push(await checkRecord(record.origin.file, read, checker));
  }
  return { results, news: checker.news() };
}
