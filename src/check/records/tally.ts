import { cached } from "../../cache.js";
import { isError } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { byCodePoint } from "../../source/paths.js";
import type { RecordResult } from "./check-batch.js";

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

/** How many records declare a URI, or could declare a profile. */
export interface NameCount {
  name: string;
  records: number;
}

const MAX_KINDS = 5000;
const MAX_NAME_LENGTH = 500;
const MAX_SHOWN = 10;

const withoutIndices = (pointer: string): string => pointer.replace(/\/\d+(?=\/|$)/g, "/*");
/** A slice of a record's text would keep all of that text alive. */
const detached = (text: string): string => Buffer.from(text).toString();

function countVerdict(counts: Map<string | null, ProfileCount>, profile: string | null, valid: boolean): void {
  cached(counts, profile, () => ({ profile, valid: 0, invalid: 0 }))[valid ? "valid" : "invalid"]++;
}

function countName(counts: Map<string, number>, written: string): void {
  const name = counts.size < MAX_KINDS || counts.has(written) ? written.slice(0, MAX_NAME_LENGTH) : "(others)";
  const known = counts.get(name);
  counts.set(known ? name : detached(name), (known ?? 0) + 1);
}

const byName = (counts: Map<string | null, ProfileCount>): ProfileCount[] =>
  [...counts.values()].sort((a, b) => byCodePoint(a.profile ?? "\uffff", b.profile ?? "\uffff"));
const commonestFirst = (counts: Map<string, number>): NameCount[] =>
  [...counts].map(([name, records]) => ({ name, records })).sort((a, b) => b.records - a.records);

/** Counts of a run, in memory that does not grow with it. */
export class Tally {
  private readonly byProfile = new Map<string | null, ProfileCount>();
  private readonly kinds = new Map<string, CommonFault>();

  private readonly byDeclared = new Map<string | null, ProfileCount>();
  private readonly uris = new Map<string, number>();
  private readonly fitting = new Map<string, number>();

  add({ profile, valid, profiles, unchecked, incomplete = [], fits = [], diagnostics }: RecordResult): void {
    countVerdict(this.byProfile, profile, valid);
    for (const it of profiles) countVerdict(this.byDeclared, it.name, it.valid);
    for (const uri of [...unchecked, ...incomplete]) countName(this.uris, uri);
    for (const name of fits) countName(this.fitting, name);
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
    return byName(this.byProfile);
  }

  get declared(): ProfileCount[] {
    return byName(this.byDeclared);
  }

  get unchecked(): NameCount[] {
    return commonestFirst(this.uris);
  }

  get fits(): NameCount[] {
    return commonestFirst(this.fitting);
  }

  get commonest(): CommonFault[] {
    return [...this.kinds.values()].sort((a, b) => b.records - a.records).slice(0, MAX_SHOWN);
  }
}
