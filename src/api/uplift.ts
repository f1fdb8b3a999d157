import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { type Diagnostic, distinct, isError, usageError } from "../diagnostics/diagnostic.js";
import type { InputOptions } from "../records/input-options.js";
import { pathsOf, readRecords } from "../records/inputs.js";
import { parseRecords } from "../records/record-text.js";
import type { RecordUpliftOptions } from "../records/record-uplifter.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import { writeAtomically } from "../source/write-files.js";

export interface UpliftOptions extends RegisterOptions, Pick<InputOptions, "files" | "stdin">, RecordUpliftOptions {
  /** Each item of a top-level array is a record. */
  each?: boolean;
  /** The file to write. It stays as it is unless every record became RDF. */
  output?: string;
  /** Takes the text piece by piece. It is then not kept, and memory stays flat. */
  onText?(text: string): void | Promise<void>;
  /** Takes what there is to say of each record, which is then not kept either. */
  onDiagnostics?(diagnostics: Diagnostic[]): void;
}

export interface UpliftResult {
  /** Empty with `onText`. */
  text: string;
  /** The numbers of records. */
  uplifted: number;
  failed: number;
  /** Whether a file could not be read or a profile is broken. */
  isIncomplete: boolean;
  diagnostics: Diagnostic[];
}

const RECORDS_A_TURN = 128;

/** `bblocks uplift`: records as RDF, each by the context and the uplift steps of its profile. It validates nothing. */
export async function upliftRecords(options: UpliftOptions): Promise<UpliftResult> {
  const register = openRegister(options);
  const { RecordUplifter } = await import("../records/record-uplifter.js");
  const uplifter = await RecordUplifter.open(register, options);
  const [pieces, ofRecords, faults]: [string[], Diagnostic[], Diagnostic[]] = [[], [], []];
  const { each, output, onDiagnostics = (found) => void ofRecords.push(...found) } = options;
  const onText = (output === undefined && options.onText) || ((text: string) => void pieces.push(text));
  const counts = { uplifted: 0, failed: 0 };
  for await (const path of pathsOf(options, faults)) {
    if (output !== undefined && resolve(path) === resolve(output))
      throw usageError(`the output would overwrite the record ${path}`);
    for await (const record of readRecords(path, register.root, options, faults)) {
      for (const { document, diagnostics } of parseRecords(record, each)) {
        const notes = diagnostics.filter((it) => !faults.includes(it));
        const text = document && (await uplifter.uplift(document, notes));
        counts[text === undefined ? "failed" : "uplifted"]++;
        onDiagnostics(notes);
        if (text) await onText(text);
        // Lets signals and a closed pipe through.
        if ((counts.uplifted + counts.failed) % RECORDS_A_TURN === 0) await setImmediate();
      }
    }
  }
  await onText(uplifter.end());
  const diagnostics = distinct([...uplifter.diagnostics, ...faults]);
  const [text, isIncomplete] = [pieces.join(""), diagnostics.some(isError)];
  if (output !== undefined && counts.failed === 0 && !isIncomplete) writeAtomically(resolve(output), text);
  return { text, ...counts, isIncomplete, diagnostics: [...diagnostics, ...ofRecords] };
}
