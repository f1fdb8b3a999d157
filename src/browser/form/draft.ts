import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import type { Edit } from "../renderers/scope.js";
import { readRecord } from "./record.js";

const VERSION = 1;
const MAX_STEPS = 200;
/** Of the steps back, these last ones that dropped something outlive a reload. */
const STORED_STEPS = 5;

/** The record at one moment. */
export interface Draft {
  fileName: string;
  data: Json;
  /** The text that `data` was loaded from, until it is changed. A record that is not edited keeps its very bytes. */
  text?: string;
  /** Its faults are on show: it was loaded, or its download was asked for. */
  isSubmitted: boolean;
}

/** A draft, and the edit that ended it. */
export interface Step extends Edit {
  draft: Draft;
}

export interface History {
  past: Step[];
  future: Step[];
}

export const textOf = ({ text, data }: Draft): string => text ?? stringifyJson(data);

/** Typing on in one field is one step. */
export function withStep({ past, future }: History, step: Step): History {
  const last = past.at(-1);
  const goesOn = last && future.length === 0 && !last.note && !step.note && last.pointer === step.pointer;
  return { past: goesOn ? past : [...past, step].slice(-MAX_STEPS), future: [] };
}

interface Stored {
  version: number;
  /** The oldest first, and the current draft last. `isJudged` is format 1's name for `isSubmitted`. */
  drafts: { fileName: string; text: string; isJudged: boolean; note?: string }[];
}

// A later version takes another key, so neither overwrites what the other stored.
const storageKey = (): string => `bblocks-kit draft ${VERSION} ${location.pathname.replace(/\.html$/, "")}`;

/** The tab's own copy is read first, so that two tabs on one form each get their own record back. */
const STORES = ["sessionStorage", "localStorage"] as const;

/** @returns false where the browser refuses, as it may when it is private or full */
export function storeDraft(draft: Draft, { past }: History): boolean {
  const steps = past.filter(({ note }) => note).slice(-STORED_STEPS);
  // Where the steps back do not fit, the draft alone may.
  return [steps, []].some((kept) => {
    const drafts = [...kept, { draft, note: undefined }].map(({ draft: it, note }) => {
      return { fileName: it.fileName, text: textOf(it), isJudged: it.isSubmitted, note };
    });
    try {
      const text = JSON.stringify({ version: VERSION, drafts } satisfies Stored);
      for (const store of STORES) window[store].setItem(storageKey(), text);
      return true;
    } catch {
      return false;
    }
  });
}

/** Undefined where there is none, or none that can be read. */
export function restoreDraft(): { draft: Draft; history: History } | undefined {
  try {
    const [text = ""] = STORES.flatMap((store) => window[store].getItem(storageKey()) ?? []);
    const { drafts }: Stored = JSON.parse(text);
    const past = drafts.map(({ fileName, text, isJudged, note }) => {
      return { pointer: "", note, draft: { fileName, text, isSubmitted: isJudged, data: readRecord(text) } };
    });
    const draft = past.pop()?.draft;
    return draft && { draft, history: { past, future: [] } };
  } catch {
    return undefined;
  }
}
