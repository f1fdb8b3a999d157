import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { parseRecords, type RecordText } from "../../records/record-text.js";
import type { RecordChecker } from "./record-checker.js";

export interface RecordResult {
  file: string;
  /** Where a record starts, in a file that holds several. */
  line?: number;
  /** With `each`: the item's number in its array, from 0. */
  index?: number;
  /** The name of the block that it was checked against. */
  profile: string | null;
  valid: boolean;
  diagnostics: Diagnostic[];
}

export interface CheckedBatch {
  results: RecordResult[];
  /** About the register, from `RecordChecker.news`. */
  news: Diagnostic[][];
}

/** The whole work on some records, the same in every thread. */
export async function checkBatch(batch: RecordText[], checker: RecordChecker, each = false): Promise<CheckedBatch> {
  const results: RecordResult[] = [];
  for (const record of batch) {
    for (const { line, index, document, diagnostics: ofReading } of parseRecords(record, each)) {
      const { profile, diagnostics: ofChecking } = document ? await checker.check(document) : checker.unread(ofReading);
      const diagnostics = [...ofReading, ...ofChecking].map((it) => ({ ...it, block: profile?.path }));
      results.push({
        file: record.origin.file,
        ...(line !== undefined && { line }),
        ...(index !== undefined && { index }),
        profile: profile?.name ?? null,
        valid: !diagnostics.some(isError),
        diagnostics,
      });
    }
  }
  return { results, news: checker.news() };
}
