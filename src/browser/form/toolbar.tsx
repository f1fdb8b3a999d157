import { type ReactNode, useRef } from "react";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { openOnKey, SINGLE_PRESSES } from "../renderers/presses.js";
import type { Draft } from "./draft.js";
import { loadedDraft } from "./sources.js";
import type { Drafting } from "./use-draft.js";

interface ToolbarProps {
  config: FormConfig;
  blank: Draft;
  drafting: Drafting;
  loadFile(file: File): Promise<void>;
}

/** The ways to put another record in the form, and to take that back. */
export function Toolbar({ config, blank, drafting, loadFile }: ToolbarProps): ReactNode {
  const { history, replace, undo, redo } = drafting;
  const fileInput = useRef<HTMLInputElement>(null);
  const loadExample = (number: string): void => {
    const example = config.examples.find((it) => String(it.number) === number);
    if (example) replace(loadedDraft(example.fileName, example.text), `Loaded ${example.title}`);
  };
  return (
    <>
      <button type="button" {...SINGLE_PRESSES} onClick={() => replace(blank, "Started a new record")}>
        New record
      </button>
      {config.examples.length > 0 && (
        <select
          aria-label="Load an example"
          value=""
          onKeyDown={openOnKey}
          onChange={({ target }) => loadExample(target.value)}
        >
          <option value="">Load an example</option>
          {config.examples.map(({ number, title }) => (
            <option key={number} value={number}>
              {title}
            </option>
          ))}
        </select>
      )}
      <button type="button" onClick={() => fileInput.current?.click()}>
        Load a file
      </button>
      <input
        ref={fileInput}
        type="file"
        accept=".json,.jsonld,.geojson,.ttl,.trig,.nt,.nq,.html,.htm,application/json"
        hidden
        onChange={async ({ target }) => {
          if (target.files?.[0]) await loadFile(target.files[0]);
          // So that the same file can be chosen again.
          target.value = "";
        }}
      />
      <button type="button" aria-disabled={history.past.length === 0} onClick={undo}>
        Undo
      </button>
      <button type="button" aria-disabled={history.future.length === 0} onClick={redo}>
        Redo
      </button>
    </>
  );
}
