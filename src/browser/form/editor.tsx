import { JsonFormsDispatch } from "@jsonforms/react";
import { memo, type ReactNode, useCallback, useEffect, useMemo, useRef, useState } from "react";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { download } from "../download.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { type FormHandle, FormHostContext } from "../renderers/scope.js";
import { Checklist, VerdictBadge } from "./checklist.js";
import { textOf } from "./draft.js";
import { Guard } from "./guard.js";
import { RecordView, type Syntax } from "./record-view.js";
import { type FileState, Toolbar } from "./toolbar.js";
import { type Drafting, type Opening, useDraft } from "./use-draft.js";
import { useVerdict, type Verdict } from "./use-verdict.js";

const NEWS_MS = 8000;

interface EditorProps {
  config: FormConfig;
  form: FormSchema;
  /** The starting values, as text. */
  blank: string;
  opening: Opening;
}

const Fields = memo(() => <JsonFormsDispatch />);

/** Says what was just dropped or loaded, with the way back. */
function News({ news, history, undo }: Drafting): ReactNode {
  const [past, setPast] = useState<Drafting["history"]>();
  useEffect(() => {
    const timer = news ? setTimeout(setPast, NEWS_MS, history) : undefined;
    return () => clearTimeout(timer);
  }, [news, history]);
  return (
    <div className="news" aria-live="polite">
      {news && past !== history && (
        <p>
          <span>{news}.</span>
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

/** In a text box, these keys are the browser's own. */
function useUndoKeys({ undo, redo }: Drafting): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isTyping =
        (event.target as Element).matches?.("input, textarea") && (event.target as HTMLInputElement).value;
      if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping) return;
      event.preventDefault();
      (event.shiftKey ? redo : undo)();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [undo, redo]);
}

/** The page around the fields. It stands inside JSON Forms' provider, and so sees each change at once. */
export function Editor({ config, form, blank, opening }: EditorProps): ReactNode {
  const drafting = useDraft(opening);
  const { draft, serial, isStored, onEdit, submit } = drafting;
  const { isSubmitted } = draft;
  const [syntax, setSyntax] = useState<Syntax>("json");
  const [{ isReading, refusal }, setFile] = useState<FileState>({});
  const checked = useVerdict(config, form, draft, syntax === "turtle");
  const verdict: Verdict = isReading ? { ...checked, state: "checking" } : checked;
  const { findings, unchecked, turtle, state } = verdict;
  const handle = useRef<FormHandle>(null);
  const isChecking = state === "checking";
  const host = useMemo(
    () => ({ findings, isChecking, showsAll: isSubmitted, onEdit, handle }),
    [findings, isChecking, isSubmitted, onEdit],
  );
  const reveal = useCallback((pointer: string) => handle.current?.reveal(pointer), []);
  useUndoKeys(drafting);
  // An unfinished record can be downloaded too, to go on with elsewhere.
  const save = (): void => {
    download(draft.fileName, textOf(draft));
    if (state !== "valid" && !isSubmitted) submit();
    handle.current?.spareNothing();
  };
  return (
    <>
      <div className="form-bar">
        <Toolbar {...{ config, blank, drafting }} onFile={setFile} />
        <div className="finish">
          <VerdictBadge {...{ verdict, isSubmitted }} />
          <button type="button" className="button primary" onClick={save}>
            Download the record
          </button>
        </div>
      </div>
      {(refusal || !isStored) && (
        <p className="alert" role="alert">
          {refusal ?? "This browser does not keep the draft. Download the record before you leave."}
        </p>
      )}
      <div className="workbench">
        <FormHostContext.Provider value={host}>
          <Guard key={serial}>
            <Fields />
          </Guard>
        </FormHostContext.Provider>
        <div className="beside">
          <Checklist
            {...{ findings, unchecked, isSubmitted, reveal }}
            isValid={state === "valid"}
            hasShapes={config.checks.hasShapes}
          />
          <RecordView {...{ draft, turtle, syntax }} onSyntax={setSyntax} />
          <p className="note">Your draft is kept in this browser only. Nothing is sent anywhere.</p>
        </div>
      </div>
      <News {...drafting} />
    </>
  );
}
