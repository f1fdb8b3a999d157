import type { ReactNode } from "react";
import type { Version } from "./draft-store.js";
import type { Drafting } from "./use-draft.js";

interface NoticeProps {
  /** It is no fault. */
  isCalm?: boolean;
  /** The buttons, by their labels. */
  actions?: Record<string, () => void>;
  children: ReactNode;
}

/** A message that stays in view, however far the page is scrolled. */
export function Notice({ isCalm, actions = {}, children }: NoticeProps): ReactNode {
  return (
    <div className={isCalm ? "alert calm" : "alert"} role={isCalm ? "status" : "alert"}>
      <div>{children}</div>
      {Object.entries(actions).map(([label, action]) => (
        <button key={label} type="button" onClick={action}>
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
