import type { Work } from "./draft.js";
import { readStored, type StoredWork, storedText } from "./stored-draft.js";

/** Where a whole history does not fit, its nearest steps may. */
const STEPS_TO_TRY = [Number.POSITIVE_INFINITY, 50, 5, 0];

/** A draft in `localStorage`. */
export interface Version extends StoredWork {
  key: string;
}

// Each format has keys of its own, so that a page of another release overwrites nothing.
const keyOf = (format: number): string => `bblocks-kit draft ${format} ${location.pathname.replace(/\.html$/, "")}`;

/** A browser that keeps nothing throws at the very mention of a store. */
function attempt<Value>(task: () => Value): Value | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

/**
 * Keeps one form's drafts in the browser. No save overwrites anything: it takes a new key, and then removes the one that
 * this page went on from. So where two tabs go on from one draft, both versions stay.
 * A tab also has a copy of its own in `sessionStorage`, and gets that back after a reload.
 */
export class DraftStore {
  private key = attempt(() => sessionStorage.getItem(`${keyOf(2)} key`)) ?? undefined;
  private saved?: Work;

  /** The tab's own draft, or else the latest of any tab. */
  restore(): Work | undefined {
    const read = (store: "sessionStorage" | "localStorage", format: number): Work | undefined =>
      attempt(() => readStored(window[store].getItem(keyOf(format))));
    const own = read("sessionStorage", 2) ?? read("sessionStorage", 1);
    if (own) return own;
    this.key = undefined;
    const [latest] = this.others();
    this.key = latest?.key;
    return latest ?? read("localStorage", 1);
  }

  /** The versions that this page does not go on from, the latest first. */
  others(): Version[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    return keys
      .filter((key) => key.startsWith(`${keyOf(2)} `) && key !== this.key)
      .flatMap((key) => {
        const work = readStored(localStorage.getItem(key));
        return work ? { ...work, key } : [];
      })
      .sort((a, b) => b.changed - a.changed);
  }

  /** @returns false where the browser refuses, as it may when it is private or full */
  save(work: StoredWork): boolean {
    if (work === this.saved && localStorage.getItem(this.key ?? "") !== null) return true;
    const key = `${keyOf(2)} ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    const write = (most: number): boolean => {
      const text = storedText(work, most);
      sessionStorage.setItem(keyOf(2), text);
      localStorage.setItem(key, text);
      if (this.key !== undefined) localStorage.removeItem(this.key);
      [this.key, this.saved] = [key, work];
      sessionStorage.setItem(`${keyOf(2)} key`, key);
      return true;
    };
    return STEPS_TO_TRY.some((most) => attempt(() => write(most)));
  }

  /** From now on this page goes on from another version, and leaves its own as it was last saved. */
  goOnFrom({ key }: Version): void {
    this.key = key;
  }

  remove({ key }: Version): void {
    localStorage.removeItem(key);
  }
}
