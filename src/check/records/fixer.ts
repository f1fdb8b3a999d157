import { once } from "../../cache.js";
import { type Diagnostic, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { originOf } from "../../records/inputs.js";
import { mendFile, type NotesByRecord } from "../../records/mend-file.js";
import { mustFailFiles } from "../../register/examples/must-fail.js";
import type { Register } from "../../register/register.js";
import type { RecordResult } from "./check-batch.js";
import type { RecordChecker } from "./record-checker.js";

/**
 * `validate --fix`. A file is mended first and then checked like any other, so the verdict is that of what was written.
 * All results of one file have to be annotated before the next is mended.
 */
export class Fixer {
  private notes: NotesByRecord = new Map();
  private number = 0;
  private last?: RecordResult;
  private readonly mustFailFiles = once(() => mustFailFiles(this.register));

  constructor(
    private readonly checker: RecordChecker,
    private readonly register: Register,
    private readonly each?: boolean,
  ) {}

  /** Adds to `faults` why a file could not be written. */
  async fix(typed: string, faults: Diagnostic[]): Promise<void> {
    const { checker, each } = this;
    const { path = typed, ...origin } = originOf(typed, this.register.root);
    [this.notes, this.number, this.last] = [new Map(), 0, undefined];
    try {
      const targetOf = checker.mendTargetOf.bind(checker);
      const mustFail = (it: string): boolean => this.mustFailFiles()(it);
      this.notes = await mendFile({ ...origin, path }, { each, checker: checker.schemas, targetOf, mustFail });
    } catch (thrown) {
      faults.push(...diagnosticsOf(thrown));
    }
  }

  /** Gives the file's next record its repairs, and the warnings of those that were refused. */
  annotate(result: RecordResult): void {
    // Framing may find several records in one line or item. The first gets the notes.
    const isSamePiece =
      this.checker.framer && this.last && (this.last.index ?? this.last.line) === (result.index ?? result.line);
    this.last = result;
    const notes = isSamePiece ? [] : (this.notes.get(this.number++) ?? []);
    result.repairs = notes.filter(({ code }) => code === "mended");
    for (const note of notes.filter(({ code }) => code !== "mended")) {
      // The edits may have moved its line. The fault that remains has the present one.
      const { line, column, excerpt } = result.diagnostics.find((it) => it.pointer === note.pointer && it.line) ?? note;
      result.diagnostics.push({ ...note, line, column, excerpt });
    }
  }
}
