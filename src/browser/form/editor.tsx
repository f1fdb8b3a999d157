import { JsonFormsDispatch } from "@jsonforms/react";
import { memo, type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Json } from "../../json/value.js";
import { download } from "../download.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { type FormHandle, FormHostContext } from "../renderers/scope.js";
import { useEvent } from "../renderers/use-event.js";
import { Checklist, VerdictBadge } from "./checklist.js";
import { type Draft, textOf } from "./draft.js";
import type { DraftStore } from "./draft-store.js";
import { followEdit } from "./follow-edit.js";
import { Guard } from "./guard.js";
import { News, Notice, Notices, OtherVersion } from "./notices.js";
import { Offers } from "./offers.js";
import { RecordView, type Syntax } from "./record-view.js";
import { Toolbar } from "./toolbar.js";
import { type Opening, useDraft } from "./use-draft.js";
import { useFile } from "./use-file.js";
import { useShortcuts } from "./use-shortcuts.js";
import { useVerdict, type Verdict } from "./use-verdict.js";

interface EditorProps {
  config: FormConfig;
  form: FormSchema;
  store: DraftStore;
  /** A new record. */
  blank: Draft;
  opening: Opening;
}

const Fields = memo(() => <JsonFormsDispatch />);

/** The page around the fields. It stands inside JSON Forms' provider, and so sees each change at once. */
export function Editor({ config, form, store, blank, opening }: EditorProps): ReactNode {
  const drafting = useDraft(form, store, opening);
  const { draft, serial, isStored, onEdit, submit } = drafting;
  const { isSubmitted } = draft;
  const [syntax, setSyntax] = useState<Syntax>("json");
  const file = useFile(form, config, drafting);
  const checked = useVerdict(config, form, draft, syntax === "turtle");
  const verdict: Verdict = file.isReading ? { ...checked, state: "checking" } : checked;
  const { findings, unchecked, isUnseen, basis, turtle, state } = verdict;
  const handle = useRef<FormHandle>(null);
  const isChecking = state === "checking";
  const follow = useCallback((before: Json, next: Json) => followEdit(form, config, before, next), [form, config]);
  const host = useMemo(
    () => ({ findings, isChecking, showsAll: isSubmitted, onEdit, follow, handle }),
    [findings, isChecking, isSubmitted, onEdit, follow],
  );
  const reveal = useCallback((pointer: string) => handle.current?.reveal(pointer), []);
  // An unfinished record can be downloaded too, to go on with elsewhere.
  const save = useEvent(() => {
    download(draft.fileName, textOf(draft));
    if (state !== "valid" && !isSubmitted) submit();
    handle.current?.spareNothing();
  });
  useShortcuts(drafting.undo, drafting.redo, save);
  return (
    <div className="workbench">
      <div className="form-bar">
        <Toolbar {...{ config, blank, drafting }} loadFile={file.load} />
      </div>
      <div className="fields">
        <Notices>
          {file.notice}
          {!isStored && <Notice>This browser does not keep the draft. Download the record before you leave.</Notice>}
          <OtherVersion {...drafting} />
          <Offers {...{ form, config, drafting, verdict }} />
        </Notices>
        <FormHostContext.Provider value={host}>
          <Guard key={serial}>
            <Fields />
          </Guard>
        </FormHostContext.Provider>
      </div>
      {/* It shows in the bar, and stands here so that Tab reaches it from the last field. */}
      <div className="finish">
        <button type="button" className="button primary" aria-keyshortcuts="Control+S" onClick={save}>
          Download the record
        </button>
        <VerdictBadge {...{ verdict, isSubmitted }} isRefused={file.isRefused} />
      </div>
      <div className="beside">
        <Checklist {...{ findings, unchecked, isUnseen, basis, isSubmitted, reveal }} isValid={state === "valid"} />
        <RecordView {...{ draft, turtle, syntax }} onSyntax={setSyntax} />
        <p className="note">Your draft is kept in this browser only. Nothing is sent anywhere.</p>
      </div>
      <News {...drafting} />
    </div>
  );
}
