import { useEffect, useState } from "react";
import { useEvent } from "./use-event.js";

/**
 * A value that keeps still while a pointer is down. A message that came or went then would move the button from under
 * the pointer, and the click would be lost.
 */
export function useSteady<T>(value: T): T {
  const [held, setHeld] = useState<{ value: T }>();
  const hold = useEvent(() => setHeld({ value }));
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    // A finger moves the focus only when it lifts, and the browser then makes up these same events.
    addEventListener("mousedown", hold, { signal, capture: true });
    // A menu or a drag swallows the release. Not on capture: drawing before React has seen an input would erase it.
    for (const name of ["mouseup", "dragend", "input", "keyup"])
      addEventListener(name, () => setHeld(undefined), { signal });
    return () => listening.abort();
  }, [hold]);
  return held ? held.value : value;
}
