import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { withoutPlaceholders } from "../renderers/values.js";
import { type Draft, withStep } from "./draft.js";
import type { DraftStore } from "./draft-store.js";
import { withDeclaredPrefixes } from "./follow-edit.js";
import { readRecord } from "./record.js";
import type { Opening } from "./use-draft.js";

/** Throws where the text is no JSON. */
export const loadedDraft = (fileName: string, text: string): Draft => ({
  fileName,
  text,
  data: readRecord(text),
  isSubmitted: true,
});

/** @param start the starting values */
export function newDraft(form: FormSchema, config: FormConfig, start: string): Draft {
  const data = withDeclaredPrefixes(form, config, withoutPlaceholders(form, form.root, readRecord(start)));
  return { fileName: `${config.name}.json`, data, isSubmitted: false };
}

/** What the page opens with: the example that its address names, the draft of last time, or a new record. */
export function openingOf(config: FormConfig, store: DraftStore, blank: Draft): Opening {
  const restored = store.restore();
  const before = restored ?? { draft: blank, history: { past: [], future: [] } };
  const url = new URL(location.href);
  const example = config.examples.find(({ number }) => String(number) === url.searchParams.get("example"));
  if (!example) return { draft: before.draft, history: before.history, isUntouched: true };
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
