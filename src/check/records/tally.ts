import { cached } from "../../cache.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { byCodePoint } from "../../source/paths.js";

export interface ProfileCount {
  /** Null for the records that fit no profile or cannot be read. */
  profile: string | null;
  valid: number;
  invalid: number;
}

export interface CommonFault {
  /** How many records have it. */
  records: number;
  /** That of the first such record, with `*` for each index in the pointer. */
  message: string;
  rule?: Place;
  /** Where it first occurred. */
  first: Partial<Place>;
}

const MAX_KINDS = 5000;
const MAX_SHOWN = 10;

const withoutIndices = (pointer: string): string => pointer.replace(/\/\d+(?=\/|$)/g, "/*");
/** A slice of a record's text would keep all of that text alive. */
const detached = (text: string): string => Buffer.from(text).toString();

/** Counts of a run, in memory that does not grow with it. */
export class Tally {
  private readonly byProfile = new Map<string | null, ProfileCount>();
  private readonly kinds = new Map<string, CommonFault>();

  add(profile: string | null, valid: boolean, diagnostics: Diagnostic[]): void {
    const counts = cached(this.byProfile, profile, () => ({ profile, valid: 0, invalid: 0 }));
    counts[valid ? "valid" : "invalid"]++;
    const seen = new Set<string>();
    for (const { code, message, pointer = "", rule, file, line } of diagnostics.filter(isError)) {
      const general = message.replace(pointer, () => withoutIndices(pointer));
      // What was found differs from record to record, and is the same fault.
      const key = [code, rule?.file, rule?.line, general.replace(/, found .*/s, "")].join("\0");
      if (seen.has(key)) continue;
      seen.add(key);
      const kind = this.kinds.get(key);
      if (kind) kind.records++;
      else this.addKind(detached(key), { records: 1, message: detached(general), rule, first: { file, line } });
    }
  }

  /** Makes room by forgetting the rarer half, so that a fault which starts late is still counted. */
  private addKind(key: string, kind: CommonFault): void {
    if (this.kinds.size >= MAX_KINDS) {
      const rarest = [...this.kinds].sort(([, a], [, b]) => a.records - b.records).slice(0, MAX_KINDS / 2);
      for (const [rare] of rarest) this.kinds.delete(rare);
    }
    this.kinds.set(key, kind);
  }

  get profiles(): ProfileCount[] {
    return [...this.byProfile.values()].sort((a, b) => byCodePoint(a.profile ?? "\uffff", b.profile ?? "\uffff"));
  }

  get commonest(): CommonFault[] {
    return [...this.kinds.values()].sort((a, b) => b.records - a.records).slice(0, MAX_SHOWN);
  }
}
