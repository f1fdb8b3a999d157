import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { RecordResult } from "../check/records/check-batch.js";
import type { RecordChecker } from "../check/records/record-checker.js";
import { type Diagnostic, diagnosticsOf, distinct, isError, usageError } from "../diagnostics/diagnostic.js";
import type { Json } from "../json/value.js";
import type { InputOptions } from "../records/input-options.js";
import { RecordPrinter } from "../records/record-printer.js";
import type { ReadRecord } from "../records/record-text.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { writeAtomically } from "../source/write-files.js";

export interface FrameOptions extends RegisterOptions, Pick<InputOptions, "files" | "stdin"> {
  /** Any block's name. Without it, each record's profile is found from the conformance URIs that it declares. */
  profile?: string;
  /** Where those do not tell, go by the record's term code. */
  termcodeFallback?: boolean;
  /** Mend the slips of form in each framed record. The files stay as they are. */
  fix?: boolean;
  /** Each item of a top-level array is a graph of its own. */
  each?: boolean;
  /** What a relative `@id` is relative to. Without it, such an `@id` stays relative. */
  baseUri?: string;
  /** Fetch a `@context` that a record names. Otherwise it is read from the map or the cache only. */
  fetchContexts?: boolean;
  /** The file to write. It stays as it is unless every record could be framed. */
  output?: string;
  /** Takes each result in turn. The results are then not kept. */
  onRecord?(result: FramedResult): void | Promise<void>;
}

export interface FramedResult
  extends Pick<RecordResult, "file" | "line" | "index" | "profile" | "valid" | "diagnostics"> {
  /** Null where the input cannot be read, or no profile fits. */
  record: Json;
}

export interface FrameResult {
  /** Empty with `onRecord`. */
  records: FramedResult[];
  /** The numbers of records. An invalid one is framed too; a failed one is not. */
  valid: number;
  invalid: number;
  failed: number;
  /** Whether `output` was written. */
  isWritten: boolean;
  /** About the register and the files. An error here means that something could not be read or resolved. */
  diagnostics: Diagnostic[];
}

const RECORDS_A_TURN = 128;

async function mended(read: ReadRecord, checker: RecordChecker): Promise<ReadRecord> {
  const { document } = read;
  const target = document && (await checker.mendTargetOf(document));
  if (!document || !target) return read;
  const [{ mendRecord }, { describeRepairs }] = await Promise.all([
    import("../records/mend/mend.js"),
    import("../records/mend/repair.js"),
  ]);
  try {
    const { value, repairs } = mendRecord(target.schemas, document.value, checker.schemas, target);
    return {
      ...read,
      document: { ...document, value },
      diagnostics: [...read.diagnostics, ...describeRepairs(repairs, document)],
    };
  } catch (thrown) {
    // The check meets the same limit, and reports it.
    return diagnosticsOf(thrown) && read;
  }
}

/** `bblocks frame`: the records of any spelling of a graph, each as the JSON that its profile's schema describes. */
export async function frameRecords(options: FrameOptions): Promise<FrameResult> {
  const records: FramedResult[] = [];
  const { each, fix, output, onRecord = (result) => void records.push(result) } = options;
  const register = openRegister(options);
  const [{ RecordChecker }, { checkRecord, recordsIn }, { pathsOf, readRecords }] = await Promise.all([
    import("../check/records/record-checker.js"),
    import("../check/records/check-batch.js"),
    import("../records/inputs.js"),
  ]);
  const setup = { ...options, frame: true };
  const checker = await RecordChecker.open(register, setup, fix);
  const [printer, pieces, faults] = [new RecordPrinter(), [] as string[], [] as Diagnostic[]];
  const counts = { valid: 0, invalid: 0, failed: 0 };
  for await (const path of pathsOf(setup, faults)) {
    if (output !== undefined && resolve(path) === resolve(output))
      throw usageError(`the output would overwrite the input ${path}`);
    for await (const text of readRecords(path, register.root, setup, faults)) {
      for await (const framed of recordsIn(text, checker, each)) {
        const read = fix ? await mended(framed, checker) : framed;
        const { file, line, index, profile, valid, diagnostics } = await checkRecord(text.origin.file, read, checker);
        const record = (profile !== null && read.document?.value) || null;
        counts[valid ? "valid" : record === null ? "failed" : "invalid"]++;
        if (output !== undefined && record !== null) pieces.push(printer.add(record));
        await onRecord({
          file,
          ...(line !== undefined && { line }),
          ...(index !== undefined && { index }),
          profile,
          record,
          valid,
          diagnostics,
        });
        // Lets signals and a closed pipe through.
        if ((counts.valid + counts.invalid + counts.failed) % RECORDS_A_TURN === 0) await setImmediate();
      }
    }
  }
  const diagnostics = distinct([...checker.news().flat(), ...faults]);
  const isWritten = output !== undefined && counts.failed === 0 && !diagnostics.some(isError);
  if (isWritten) writeAtomically(resolve(output), pieces.join("") + printer.end());
  return { records, ...counts, isWritten, diagnostics };
}
