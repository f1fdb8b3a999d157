import { type ReactNode, useMemo, useState } from "react";
import { count } from "../../diagnostics/format.js";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Json } from "../../json/value.js";
import { graphSyntaxOf } from "../../records/frame/syntax.js";
import { localNameOf, otherSpelling } from "../../records/other-spelling.js";
import { decodeText } from "../../source/encoding.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { openOnKey } from "../renderers/presses.js";
import { useEvent } from "../renderers/use-event.js";
import { Asker, settingOf } from "./asker.js";
import { Notice } from "./notices.js";
import { causeOf, readDocument } from "./record.js";
import { loadedDraft } from "./sources.js";
import type { Drafting } from "./use-draft.js";
import type { FileToFrame, Framed } from "./worker/messages.js";

interface FileLoading {
  load(file: File): Promise<void>;
  isReading: boolean;
  isRefused: boolean;
  /** Why the file was refused, or what framing has made of it. */
  notice: ReactNode;
}

/** What became of the last file. It is told until the user goes on from the record `over`. */
interface Outcome extends Framed {
  name: string;
  over: Json;
}

/** A record in the profile's own spelling is loaded as it is, with its slips. Throws for a text that is no JSON. */
function needsFraming(form: FormSchema, name: string, text: string): boolean {
  if (graphSyntaxOf(name, text)) return true;
  const kinds = form.kindsOf(form.root);
  const names = kinds.flatMap(({ view }) => form.membersOf(view).map((it) => it.name));
  const takesArrays = kinds.some(({ type }) => type === "array" || type === "any");
  const declared = { names: new Set(names), localNames: new Set(names.map(localNameOf)), takesArrays };
  return otherSpelling(readDocument(text), declared) !== undefined;
}

/** Loads the user's file: JSON, or a graph in any spelling that `frame` reads. */
export function useFile(form: FormSchema, config: FormConfig, { draft, replace }: Drafting): FileLoading {
  const framer = useMemo(() => new Asker<FileToFrame, Framed>((reason) => ({ records: [], notes: [reason] })), []);
  const [isReading, setReading] = useState(false);
  const [outcome, setOutcome] = useState<Outcome>();
  if (outcome && outcome.over !== draft.data) setOutcome(undefined);
  const show = useEvent((name: string, framed: Framed, index: number) => {
    const record = framed.records[index];
    const next = record && loadedDraft(name.replace(/(\.\w+)?$/, ".json"), record.text);
    if (next) replace(next, `Loaded ${name}`);
    setOutcome({ ...framed, name, over: (next ?? draft).data });
  });
  const load = async (file: File): Promise<void> => {
    const { name } = file;
    setReading(true);
    try {
      const text = decodeText(new Uint8Array(await file.arrayBuffer()), name);
      const asked = { setting: settingOf(config), fileName: name, text };
      if (needsFraming(form, name, text)) show(name, await new Promise((done) => framer.ask(asked, done)), 0);
      else replace(loadedDraft(name, text), `Loaded ${name}`);
    } catch (thrown) {
      show(name, { records: [], notes: [causeOf(thrown)] }, 0);
    }
    setReading(false);
  };
  const isRefused = outcome?.records.length === 0;
  const notice = outcome && (
    <Notice isCalm={!isRefused} actions={{ Close: () => setOutcome(undefined) }}>
      {outcome.name} {isRefused ? "was not loaded." : "was in another spelling, and is now the profile's JSON."}
      {outcome.records.length > 1 && (
        <select
          aria-label="Record of the file"
          onKeyDown={openOnKey}
          value={outcome.records.findIndex(({ text }) => text === draft.text)}
          onChange={({ target }) => show(outcome.name, outcome, Number(target.value))}
        >
          {outcome.records.map(({ label }, index, all) => (
            <option key={index} value={index}>
              {index + 1} of {count(all.length, "record")}: {label}
            </option>
          ))}
        </select>
      )}
      {outcome.notes.map((note) => (
        <p key={note}>{note.replace(/^line/, "Line")}</p>
      ))}
    </Notice>
  );
  return { load, isReading, isRefused, notice };
}
