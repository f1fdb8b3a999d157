import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { type Draft, restoreDraft, withStep } from "./draft.js";
import { readRecord } from "./record.js";
import type { Opening } from "./use-draft.js";

/** Throws where the text is no JSON. */
export const loadedDraft = (fileName: string, text: string): Draft => ({
  fileName,
  text,
  data: readRecord(text),
  isSubmitted: true,
});

/** @param blank the starting values */
export const newDraft = ({ name }: FormConfig, blank: string): Draft => ({
  ...loadedDraft(`${name}.json`, blank),
  isSubmitted: false,
});

/** What the page opens with: the example that its address names, the draft of last time, or a new record. */
export function openingOf(config: FormConfig, blank: string): Opening {
  const restored = restoreDraft();
  const before = restored ?? { draft: newDraft(config, blank), history: { past: [], future: [] } };
  const url = new URL(location.href);
  const example = config.examples.find(({ number }) => String(number) === url.searchParams.get("example"));
  if (!example) return before;
  // Or a reload would load the example over what was typed into it.
  url.searchParams.delete("example");
  history.replaceState(null, "", url);
  const note = `Loaded ${example.title}`;
  return {
    draft: loadedDraft(example.fileName, example.text),
    history: withStep(before.history, { pointer: "", note, draft: before.draft }),
    news: restored && `${note} in place of your draft`,
  };
}
