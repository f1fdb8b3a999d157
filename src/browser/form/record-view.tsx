import { type ReactNode, useEffect, useRef } from "react";
import { highlight } from "../site/highlight.js";
import { type Draft, textOf } from "./draft.js";

/** A long record takes longer to lay out than a keystroke may, so it follows once typing pauses. */
const PAUSE_MS = 200;

export type Syntax = "json" | "turtle";

interface RecordViewProps {
  draft: Draft;
  turtle?: string;
  syntax: Syntax;
  onSyntax(syntax: Syntax): void;
}

/** The record beside the form. */
export function RecordView({ draft, turtle, syntax, onSyntax }: RecordViewProps): ReactNode {
  const code = useRef<HTMLElement>(null);
  useEffect(() => {
    const show = (): void => {
      if (!code.current) return;
      code.current.textContent = syntax === "json" ? textOf(draft) : (turtle ?? "# Loading…");
      highlight(code.current);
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
