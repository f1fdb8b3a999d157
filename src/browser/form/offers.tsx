import type { ReactNode } from "react";
import { count } from "../../diagnostics/format.js";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { trailOf } from "../renderers/values.js";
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

/** The changes that the checks have worked out. None is made unasked, and each can be undone. */
export function Offers({ form, config, drafting: { draft, replace }, verdict }: OffersProps): ReactNode {
  const { mended, declaring, state } = verdict;
  // Until the next answer comes, they are changes to an earlier record.
  const isBusy = state === "checking";
  const take = (text: string, note: string): void =>
    replace({ ...draft, text: undefined, data: followEdit(form, config, draft.data, readRecord(text)) }, note);
  if (mended) {
    const slips = count(mended.repairs.length, "slip");
    return (
      <Notice isCalm isBusy={isBusy} actions={{ Mend: () => take(mended.text, `Mended ${slips}`) }}>
        <details>
          <summary>{slips} of form can be mended, with no value lost.</summary>
          <ul>
            {mended.repairs.map(({ pointer, message }, index) => (
              <li key={index}>
                {trailOf(form, draft.data, pointer).join(" › ") || "The record"}: {message}
              </li>
            ))}
          </ul>
        </details>
      </Notice>
    );
  }
  if (!declaring) return null;
  return (
    <Notice isCalm isBusy={isBusy} actions={{ "Declare it": () => take(declaring.text, `Declared ${config.name}`) }}>
      The record does not declare this form's profile, {config.name}. For that it needs {declaring.uris.join(" and ")}.
    </Notice>
  );
}
