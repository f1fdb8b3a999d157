import { useEffect, useRef } from "react";
import type { Json } from "../../json/value.js";
import { download } from "../download.js";
import { type Loaded, textOf } from "./record.js";

/** JSON Forms hands on what was typed only after a pause of 300 ms. */
const SETTLE_MS = 450;

/** Downloads the record with its very last keystroke, and has the browser ask before unsaved input is lost. */
export function useSaving(loaded: Loaded, data: Json, schema: object): { save(): void; noteInput(): void } {
  const latest = useRef({ loaded, data });
  const typedAt = useRef(Number.NEGATIVE_INFINITY);
  const saved = useRef<Json>(undefined);
  useEffect(() => {
    latest.current = { loaded, data };
    const ask = (event: Event): void => {
      if (data !== loaded.data && data !== saved.current) event.preventDefault();
    };
    window.addEventListener("beforeunload", ask);
    return () => window.removeEventListener("beforeunload", ask);
  }, [loaded, data]);

  const saveNow = (): void => {
    const now = latest.current;
    saved.current = now.data;
    download(now.loaded.fileName, textOf(now.data, now.loaded, schema));
  };
  return {
    save: () => void setTimeout(saveNow, Math.max(0, typedAt.current + SETTLE_MS - performance.now())),
    noteInput() {
      typedAt.current = performance.now();
    },
  };
}
