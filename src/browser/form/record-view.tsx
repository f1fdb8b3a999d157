import { type ReactNode, useEffect, useRef } from "react";
import { stringifyJson } from "../../json/stringify.js";
import { highlight } from "../site/highlight.js";
import type { Draft } from "./draft.js";
import { spliceBetween } from "./splice.js";

/** A long record takes longer to lay out than a keystroke may, so it follows once typing pauses. */
const PAUSE_MS = 200;

export type Syntax = "json" | "turtle";

interface RecordViewProps {
  draft: Draft;
  turtle?: string;
  syntax: Syntax;
  onSyntax(syntax: Syntax): void;
}

/** Scrolls the listing, and not the page, so that the character at `offset` is on view. */
function scrollTo(code: HTMLElement, offset: number): void {
  let rest = offset;
  const token = [...code.childNodes].find((node) => {
    rest -= node.textContent?.length ?? 0;
    return rest < 0 && node instanceof Element;
  }) as Element | undefined;
  const frame = code.parentElement as HTMLElement;
  const top = (token?.getBoundingClientRect().top ?? 0) - frame.getBoundingClientRect().top;
  if (token && (top < 0 || top > frame.clientHeight * 0.8)) frame.scrollTop += top - frame.clientHeight / 2;
}

/** The record beside the form. It follows the place that is being edited. */
export function RecordView({ draft, turtle, syntax, onSyntax }: RecordViewProps): ReactNode {
  const code = useRef<HTMLElement>(null);
  useEffect(() => {
    const show = (): void => {
      if (!code.current) return;
      const before = code.current.textContent ?? "";
      const text = syntax === "json" ? stringifyJson(draft.data) : (turtle ?? "# Loading…");
      if (text === before) return;
      code.current.textContent = text;
      highlight(code.current);
      scrollTo(code.current, draft.text === undefined ? spliceBetween(before, text).at : 0);
    };
    const timer = setTimeout(show, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, turtle, syntax]);
  const tab = (name: Syntax, title: string): ReactNode => (
    <button type="button" aria-pressed={syntax === name} onClick={() => onSyntax(name)}>
      {title}
    </button>
  );
  return (
    <section className="record" aria-label="The record">
      <div>
        <h2>The record</h2>
        {tab("json", "JSON")}
        {tab("turtle", "Turtle")}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard has to be able to do */}
      <pre tabIndex={0}>
        <code ref={code} className={`language-${syntax}`} />
      </pre>
    </section>
  );
}
