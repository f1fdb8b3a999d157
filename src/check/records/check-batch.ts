import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { parseRecords, type RecordText } from "../../records/record-text.js";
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

/** The whole work on some records, the same in every thread. */
export async function checkBatch(batch: RecordText[], checker: RecordChecker, each = false): Promise<CheckedBatch> {
  const results: RecordResult[] = [];
  for (const record of batch) {
    for (const { line, index, document, diagnostics: ofReading } of parseRecords(record, each)) {
      const checked = document ? await checker.check(document) : checker.unread(ofReading);
      const { profile, profiles = [], unchecked = [], incomplete, fits, diagnostics: ofChecking } = checked;
      const diagnostics = [...ofReading, ...ofChecking].map((it) => ({ ...it, block: profile?.path }));
      results.push({
        file: record.origin.file,
        ...(line !== undefined && { line }),
        ...(index !== undefined && { index }),
        profile: profile?.name ?? null,
        valid: !diagnostics.some(isError),
        profiles,
        unchecked,
        ...(incomplete?.length && { incomplete }),
        ...(fits && { fits }),
        diagnostics,
      });
    }
  }
  return { results, news: checker.news() };
}
