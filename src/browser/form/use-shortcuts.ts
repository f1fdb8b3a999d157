import { useEffect } from "react";

/** A text box that holds no part of the record, such as the search, keeps the browser's own undo. */
const hasOwnUndo = ({ target }: Event): boolean =>
  target instanceof HTMLInputElement && target.value !== "" && !!target.closest(".bk-search, .bk-new");

/** The letter of a shortcut. On a keyboard without Latin letters, that is the key's place. */
const letterOf = ({ key, code }: KeyboardEvent): string =>
  (/^[ -~]$/.test(key) ? key : code.replace("Key", "")).toLowerCase();

/**
 * Ctrl+Z, Ctrl+Shift+Z, Ctrl+Y and Ctrl+S, and the Edit menu's Undo and Redo. The record has one history: the browser's
 * own, for each text box, would disagree with it.
 */
export function useShortcuts(undo: () => void, redo: () => void, save: () => void): void {
  useEffect(() => {
    const act = (event: Event, action: (() => void) | undefined): void => {
      if (!action || (action !== save && hasOwnUndo(event))) return;
      event.preventDefault();
      action();
    };
    const onKey = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
      act(event, { z: event.shiftKey ? redo : undo, y: redo, s: save }[letterOf(event)]);
    };
    const onInput = (event: InputEvent): void => act(event, { historyUndo: undo, historyRedo: redo }[event.inputType]);
    const listening = new AbortController();
    addEventListener("keydown", onKey, { signal: listening.signal });
    addEventListener("beforeinput", onInput, { signal: listening.signal });
    return () => listening.abort();
  }, [undo, redo, save]);
}
