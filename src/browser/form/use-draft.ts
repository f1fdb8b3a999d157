import { update } from "@jsonforms/core";
import { useJsonForms } from "@jsonforms/react";
import { useEffect, useMemo, useState } from "react";
import type { Json } from "../../json/value.js";
import type { Edit } from "../renderers/scope.js";
import { useEvent } from "../renderers/use-event.js";
import { type Draft, type History, storeDraft, withStep } from "./draft.js";

const STORE_AFTER_MS = 200;

export interface Opening {
  draft: Draft;
  history: History;
  /** What to tell the user at once. */
  news?: string;
}

export interface Drafting extends Opening {
  /** Counts the records that were put in whole. */
  serial: number;
  isStored: boolean;
  onEdit(edit: Edit): void;
  replace(draft: Draft, note: string): void;
  submit(): void;
  undo(): void;
  redo(): void;
}

/** The record that JSON Forms holds, with its history, kept in this browser. */
export function useDraft(opening: Opening): Drafting {
  const { core, dispatch } = useJsonForms();
  const data: Json = core?.data;
  const [{ draft: source, history, news }, setState] = useState(opening);
  const [serial, setSerial] = useState(0);
  const [isStored, setStored] = useState(true);
  const draft = useMemo(() => (data === source.data ? source : { ...source, data, text: undefined }), [source, data]);

  useEffect(() => {
    // Merely opening the page must not overwrite what another tab has stored since.
    if (draft === opening.draft && history.past.length === 0) return;
    let isSaved = false;
    const save = (): void => {
      isSaved ||= storeDraft(draft, history);
      setStored(isSaved);
    };
    const onLeave = (event: Event): void => {
      save();
      if (!isSaved) event.preventDefault();
    };
    const timer = setTimeout(save, STORE_AFTER_MS);
    const listening = new AbortController();
    for (const name of ["beforeunload", "pagehide"]) addEventListener(name, onLeave, { signal: listening.signal });
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, [draft, history, opening]);

  const show = (next: Opening): void => {
    setState(next);
    dispatch?.(update("", () => next.draft.data));
  };
  const travel = (from: keyof History, to: keyof History, verb: string): void => {
    const step = history[from].at(-1);
    if (!step) return;
    const moved = { ...history, [from]: history[from].slice(0, -1), [to]: [...history[to], { ...step, draft }] };
    show({ draft: step.draft, history: moved, news: step.note && `${verb}: ${step.note}` });
  };
  return {
    ...{ draft, history, news, serial, isStored },
    onEdit: useEvent((edit) =>
      setState({ draft: source, history: withStep(history, { ...edit, draft }), news: edit.note }),
    ),
    replace: useEvent((next, note) => {
      show({ draft: next, history: withStep(history, { pointer: "", note, draft }), news: note });
      setSerial(serial + 1);
    }),
    submit: useEvent(() => setState({ draft: { ...draft, isSubmitted: true }, history })),
    undo: useEvent(() => travel("past", "future", "Undone")),
    redo: useEvent(() => travel("future", "past", "Done again")),
  };
}
