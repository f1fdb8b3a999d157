import type { ReactNode } from "react";
import { count } from "../../diagnostics/format.js";
import { inSentence } from "../../emit/labels.js";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { splitPointer, valueAt } from "../../json/pointer.js";
import { entriesOf, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { FormSchema, Kind } from "../renderers/form-schema.js";
import { placeAt, summaryOf, trailOf, withValueAt } from "../renderers/values.js";
import { followEdit } from "./follow-edit.js";
import { Notice } from "./notices.js";
import { readRecord } from "./record.js";
import type { Drafting } from "./use-draft.js";
import type { Verdict } from "./use-verdict.js";

interface OffersProps {
  form: FormSchema;
  config: FormConfig;
  drafting: Drafting;
  verdict: Verdict;
}

const MAX_KINDS = 4;

/** The first object that lacks its type, where there is a choice. Mending never guesses, so the user is asked. */
function unmarkedIn(
  form: FormSchema,
  record: Json,
  { findings }: Verdict,
): { pointer: string; kinds: Kind[] } | undefined {
  for (const finding of findings.filter(({ isMissing, isAdvice }) => isMissing && !isAdvice)) {
    const pointer = finding.pointer.replace(/\/[^/]*$/, "");
    const kinds = form.unmarkedKinds(placeAt(form, record, pointer).schema, valueAt(record, pointer) ?? null);
    if (kinds.length > 0) return { pointer, kinds: kinds.slice(0, MAX_KINDS) };
  }
  return undefined;
}

function withMarks(form: FormSchema, record: Json, pointer: string, kind: Kind): Json {
  const marks = form.marksOf(kind).map(({ name, schema }) => [name, schema.default ?? null] as const);
  const marked = objectFrom([...marks, ...entriesOf(valueAt(record, pointer) as JsonObject)]);
  return withValueAt(record, splitPointer(pointer), marked) as Json;
}

/** The changes that the checks have worked out. None is made unasked, and each can be undone. */
export function Offers({ form, config, drafting: { draft, replace }, verdict }: OffersProps): ReactNode {
  const { mended, declaring, state } = verdict;
  // Until the next answer comes, they are changes to an earlier record.
  const isBusy = state === "checking";
  const take = (record: Json, note: string): void =>
    replace({ ...draft, text: undefined, data: followEdit(form, config, draft.data, record) }, note);
  const labelAt = (pointer: string): string => trailOf(form, draft.data, pointer).join(" › ") || "The record";
  if (mended) {
    const slips = count(mended.repairs.length, "slip");
    return (
      <Notice isCalm isBusy={isBusy} actions={{ Mend: () => take(readRecord(mended.text), `Mended ${slips}`) }}>
        <details>
          <summary>{slips} of form can be mended, with no value lost.</summary>
          <ul>
            {mended.repairs.map(({ pointer, message }, index) => (
              <li key={index}>
                {labelAt(pointer)}: {message}
              </li>
            ))}
          </ul>
        </details>
      </Notice>
    );
  }
  const unmarked = unmarkedIn(form, draft.data, verdict);
  if (unmarked) {
    const { pointer, kinds } = unmarked;
    const actions = kinds.map((kind) => [
      `Mend as ${inSentence(kind.title || labelAt(pointer))}`,
      () => take(withMarks(form, draft.data, pointer, kind), `Mended ${labelAt(pointer)}`),
    ]);
    return (
      <Notice isCalm isBusy={isBusy} actions={Object.fromEntries(actions)}>
        {labelAt(pointer)} ({summaryOf(form, kinds[0]?.view, valueAt(draft.data, pointer) as Json)}) does not say what
        it is.
      </Notice>
    );
  }
  if (!declaring) return null;
  return (
    <Notice
      isCalm
      isBusy={isBusy}
      actions={{ "Declare it": () => take(readRecord(declaring.text), `Declared ${config.name}`) }}
    >
      The record does not declare this form's profile, {config.name}. For that it needs {declaring.uris.join(" and ")}.
    </Notice>
  );
}
