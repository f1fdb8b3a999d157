import { type ReactNode, useEffect, useState } from "react";
import { SINGLE_PRESSES } from "../renderers/presses.js";
import type { Version } from "./draft-store.js";
import type { Drafting } from "./use-draft.js";

const NEWS_MS = 8000;

/** Tells the styles how much room the notices take, so that they cover neither the search nor a field that is wanted. */
function measure(element: HTMLDivElement): () => void {
  const observer = new ResizeObserver(() =>
    document.documentElement.style.setProperty("--notices", `${element.offsetHeight}px`),
  );
  observer.observe(element);
  return () => observer.disconnect();
}

/** They stay in view, however far the page is scrolled. */
export function Notices({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="notices" ref={measure} {...SINGLE_PRESSES}>
      {children}
    </div>
  );
}

interface NoticeProps {
  /** It is no fault. */
  isCalm?: boolean;
  /** The buttons, by their labels. */
  actions?: Record<string, () => void>;
  /** The buttons have to wait. */
  isBusy?: boolean;
  children: ReactNode;
}

export function Notice({ isCalm, isBusy, actions = {}, children }: NoticeProps): ReactNode {
  return (
    <div className={isCalm ? "alert calm" : "alert"} role={isCalm ? "status" : "alert"}>
      <div>{children}</div>
      {Object.entries(actions).map(([label, action]) => (
        <button key={label} type="button" aria-disabled={isBusy} onClick={isBusy ? undefined : action}>
          {label}
        </button>
      ))}
    </div>
  );
}

const timeOf = ({ changed }: Version): string =>
  new Date(changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Tells of the latest version that another tab has stored. */
export function OtherVersion({ others, openOther, dropOther }: Drafting): ReactNode {
  const [other] = others;
  if (!other) return null;
  const actions = { "Open that version": () => openOther(other), "Discard it": () => dropOther(other) };
  return (
    <Notice actions={actions}>
      Another tab has a different version of this draft, from {timeOf(other)}.{" "}
      {others.length > 1 ? `All ${others.length + 1} versions are kept.` : "Both are kept."}
    </Notice>
  );
}

/** Says what was just dropped or loaded, with the way back. */
export function News({ news, history, undo }: Drafting): ReactNode {
  const [past, setPast] = useState<Drafting["history"]>();
  useEffect(() => {
    const timer = news ? setTimeout(setPast, NEWS_MS, history) : undefined;
    return () => clearTimeout(timer);
  }, [news, history]);
  return (
    <div className="news" aria-live="polite">
      {news && past !== history && (
        <p>
          <span>{news.replace(/\.?$/, ".")}</span>
          {history.future.length === 0 && (
            <button type="button" onClick={undo}>
              Take it back
            </button>
          )}
        </p>
      )}
    </div>
  );
}
