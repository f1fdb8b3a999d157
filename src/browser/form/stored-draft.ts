// The formats in which a browser keeps a draft. Format 2 is written; format 1 is still read.
import { cached, memoized, once } from "../../cache.js";
import { type Draft, type Step, textOf, type Work } from "./draft.js";
import { readRecord } from "./record.js";
import { type Splice, spliceBetween, spliced } from "./splice.js";

type Written = Pick<Draft, "fileName" | "isSubmitted"> & { text: string };

/** A step holds only how its record differs from that of the step before it in the list, or from the draft's. */
type StoredStep = Omit<Written, "text"> & Pick<Step, "pointer" | "note"> & Splice;

interface Format2 {
  version: 2;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
  draft: Written;
  /** Both lead away from the draft. */
  past: StoredStep[];
  future: StoredStep[];
}

interface Format1 {
  version: 1;
  /** The states before the last few edits that dropped something, the oldest first. The draft is the last. */
  drafts: { fileName: string; text: string; isJudged: boolean; note?: string }[];
}

export interface StoredWork extends Work {
  changed: number;
}

const splicesFrom = memoized((_from: Draft) => new WeakMap<Draft, Splice>());

/** @param most the number of steps to keep in each direction */
export function storedText({ draft, history, changed }: StoredWork, most: number): string {
  const stepsOf = (steps: Step[]): StoredStep[] =>
    steps
      .toReversed()
      .slice(0, most)
      .map(({ pointer, note, draft: to }, index, all) => {
        const from = all[index - 1]?.draft ?? draft;
        const splice = cached(splicesFrom(from), to, () => spliceBetween(textOf(from), textOf(to)));
        return { pointer, note, fileName: to.fileName, isSubmitted: to.isSubmitted, ...splice };
      });
  const written = { fileName: draft.fileName, isSubmitted: draft.isSubmitted, text: textOf(draft) };
  const [past, future] = [stepsOf(history.past), stepsOf(history.future)];
  return JSON.stringify({ version: 2, changed, draft: written, past, future } satisfies Format2);
}

/** Of hundreds of steps, few are ever gone back to, so a record is parsed when it is asked for. */
function draftOf({ fileName, isSubmitted, text }: Written): Draft {
  const dataOf = once(() => readRecord(text));
  return {
    ...{ fileName, isSubmitted, text },
    get data() {
      return dataOf();
    },
  };
}

function fromFormat2({ changed, draft, past, future }: Format2): StoredWork {
  const stepsOf = (steps: StoredStep[]): Step[] => {
    let { text } = draft;
    const all = steps.map((step) => {
      text = spliced(text, step);
      return { pointer: step.pointer, note: step.note, draft: draftOf({ ...step, text }) };
    });
    return all.reverse();
  };
  return { changed, draft: draftOf(draft), history: { past: stepsOf(past), future: stepsOf(future) } };
}

/** It has no steps for typing, so going back takes that along, and says so. */
function fromFormat1({ drafts }: Format1): StoredWork {
  const past = drafts.map((it) => ({
    pointer: "",
    note: `${it.note}, with what came after`,
    draft: draftOf({ ...it, isSubmitted: it.isJudged }),
  }));
  return { changed: 0, draft: (past.pop() as Step).draft, history: { past, future: [] } };
}

/** Undefined for what cannot be read. */
export function readStored(text: string | null): StoredWork | undefined {
  try {
    const stored: Format1 | Format2 = JSON.parse(text ?? "");
    const work = stored.version === 2 ? fromFormat2(stored) : fromFormat1(stored);
    return { ...work, draft: { ...work.draft } };
  } catch {
    return undefined;
  }
}
