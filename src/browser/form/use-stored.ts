import { useEffect, useMemo, useState } from "react";
import { textOf, type Work } from "./draft.js";
import type { DraftStore, Version } from "./draft-store.js";

const STORE_AFTER_MS = 200;

interface Stored {
  isStored: boolean;
  /** The versions of other tabs that differ from the draft. */
  others: Version[];
  /** @returns whether the browser has taken it */
  saveNow(): boolean;
}

/** Saves the work once typing pauses, and before the page is left. Hears of what other tabs save. */
export function useStored(store: DraftStore, { draft, history }: Work, isTouched: boolean): Stored {
  const [isStored, setStored] = useState(true);
  const [others, setOthers] = useState(() => store.others());
  const saveNow = useMemo(() => {
    const work = { draft, history, changed: Date.now() };
    return (): boolean => {
      const isSaved = store.save(work);
      setStored(isSaved);
      setOthers(store.others());
      return isSaved;
    };
  }, [store, draft, history]);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onLeave = (event: Event): void => {
      if (isTouched && !saveNow()) event.preventDefault();
    };
    const timer = isTouched ? setTimeout(saveNow, STORE_AFTER_MS) : undefined;
    for (const name of ["beforeunload", "pagehide"]) addEventListener(name, onLeave, { signal });
    addEventListener("storage", () => setOthers(store.others()), { signal });
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, [store, saveNow, isTouched]);
  return { isStored, saveNow, others: others.filter((other) => textOf(other.draft) !== textOf(draft)) };
}
