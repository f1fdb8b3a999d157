import { memoized } from "../../cache.js";
import { valueAt } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import type { Edit } from "../renderers/scope.js";
import { spliceBetween } from "./splice.js";

const MAX_STEPS = 500;
/** After a pause as long as this, typing begins a new step. */
const PAUSE_MS = 1500;
/** What one key adds to a JSON text or takes from it: an escape, or a pair of surrogates. */
const KEY_LENGTH = 2;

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
  /** What the edit's last key did, if it was made by one, and when. */
  typing?: { key?: "adds" | "deletes"; time: number };
}

export interface History {
  past: Step[];
  future: Step[];
}

/** All that a reload has to bring back. */
export interface Work {
  draft: Draft;
  history: History;
}

export const textOf = memoized((draft: Draft): string => draft.text ?? stringifyJson(draft.data));

export function typingOf(before: Json, after: Json, pointer: string): Step["typing"] {
  const textIn = (record: Json): string => stringifyJson(valueAt(record, pointer) ?? "");
  const { removed, inserted } = spliceBetween(textIn(before), textIn(after));
  const isKey = removed + inserted.length <= KEY_LENGTH;
  return { key: isKey ? (removed > 0 ? "deletes" : "adds") : undefined, time: Date.now() };
}

/** Typing on in one field is one step, and so is deleting key by key. To delete or replace a selection is a new one. */
function goesOn(last: Step, { pointer, note, typing }: Step): boolean {
  if (!typing?.key || !last.typing || last.note || note || last.pointer !== pointer) return false;
  return typing.time - last.typing.time < PAUSE_MS && typing.key === (last.typing.key ?? "adds");
}

export function withStep({ past, future }: History, step: Step): History {
  const last = past.at(-1);
  if (last && future.length === 0 && goesOn(last, step))
    return { past: past.with(-1, { ...last, typing: step.typing }), future };
  return { past: [...past, step].slice(-MAX_STEPS), future: [] };
}
