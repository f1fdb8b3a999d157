import { update } from "@jsonforms/core";
import { useJsonForms } from "@jsonforms/react";
import { useMemo, useState } from "react";
import type { Json } from "../../json/value.js";
import type { FormSchema } from "../renderers/form-schema.js";
import type { Edit } from "../renderers/scope.js";
import { useEvent } from "../renderers/use-event.js";
import { trailOf } from "../renderers/values.js";
import { type Draft, type History, type Step, typingOf, type Work, withStep } from "./draft.js";
import type { DraftStore, Version } from "./draft-store.js";
import { useStored } from "./use-stored.js";

export interface Opening extends Work {
  /** What to tell the user at once. */
  news?: string;
  /** It is as the browser had it, or a new record: there is nothing to store yet. */
  isUntouched?: boolean;
}

export interface Drafting extends Opening {
  /** Counts the records that were put in whole. */
  serial: number;
  isStored: boolean;
  /** The versions of other tabs that differ from this one. */
  others: Version[];
  onEdit(edit: Edit, next: Json | undefined): void;
  replace(draft: Draft, note: string): void;
  openOther(version: Version): void;
  dropOther(version: Version): void;
  submit(): void;
  undo(): void;
  redo(): void;
}

/** The record that JSON Forms holds, with its history, kept in this browser. */
export function useDraft(form: FormSchema, store: DraftStore, opening: Opening): Drafting {
  const { core, dispatch } = useJsonForms();
  const data: Json = core?.data;
  const [{ draft: source, history, news, isUntouched }, setState] = useState(opening);
  const [serial, setSerial] = useState(0);
  const draft = useMemo(() => (data === source.data ? source : { ...source, data, text: undefined }), [source, data]);
  const { isStored, others, saveNow } = useStored(store, { draft, history }, !isUntouched);

  const show = (next: Opening): void => {
    setState(next);
    dispatch?.(update("", () => next.draft.data));
  };
  const showWhole = (next: Opening): void => {
    show(next);
    setSerial(serial + 1);
  };
  // The field may be out of view, so each step is told.
  const noteOf = ({ note, pointer }: Step): string =>
    note ?? `the change to ${trailOf(form, data, pointer).join(" › ") || "the record"}`;
  const travel = (from: keyof History, to: keyof History, verb: string): void => {
    const step = history[from].at(-1);
    if (!step) return;
    const back = { pointer: step.pointer, note: step.note, draft };
    const moved = { ...history, [from]: history[from].slice(0, -1), [to]: [...history[to], back] };
    show({ draft: step.draft, history: moved, news: `${verb}: ${noteOf(step)}` });
  };
  return {
    ...{ draft, history, news, serial, isStored, others },
    onEdit: useEvent((edit, next) => {
      const step = { ...edit, draft, typing: typingOf(data, next ?? null, edit.pointer) };
      setState({ draft: source, history: withStep(history, step), news: edit.note });
    }),
    replace: useEvent((next, note) =>
      showWhole({ draft: next, history: withStep(history, { pointer: "", note, draft }), news: note }),
    ),
    openOther: useEvent((version) => {
      if (!isUntouched && !saveNow()) return;
      store.goOnFrom(version);
      showWhole({ draft: version.draft, history: version.history });
    }),
    // It goes into the history, so that this too can be undone.
    dropOther: useEvent((version) => {
      const note = "Discarded the other version";
      setState({ draft, history: withStep(history, { pointer: "", note, draft: version.draft }), news: note });
      store.remove(version);
    }),
    submit: useEvent(() => setState({ draft: { ...draft, isSubmitted: true }, history, isUntouched })),
    undo: useEvent(() => travel("past", "future", "Undone")),
    redo: useEvent(() => travel("future", "past", "Done again")),
  };
}
