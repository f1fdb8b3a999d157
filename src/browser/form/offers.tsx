import type { ReactNode } from "react";
import { count } from "../../diagnostics/format.js";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Json } from "../../json/value.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { trailOf } from "../renderers/values.js";
import { followEdit } from "./follow-edit.js";
import { KindQuestion, unmarkedIn } from "./kind-question.js";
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
  const unmarked = unmarkedIn(form, draft.data, verdict.findings);
  if (unmarked)
    return <KindQuestion key={unmarked.pointer} {...{ form, unmarked, isBusy, take }} record={draft.data} />;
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
