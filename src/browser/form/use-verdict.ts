import { useJsonForms } from "@jsonforms/react";
import { useEffect, useMemo, useState } from "react";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { Json } from "../../json/value.js";
import type { FormSchema } from "../renderers/form-schema.js";
import { Asker, settingOf } from "./asker.js";
import { type Draft, textOf } from "./draft.js";
import { findingsOf, type Listed } from "./findings.js";
import type { Answer, Question } from "./worker/messages.js";

/** The pause in typing after which the record is checked. */
const PAUSE_MS = 150;
const NONE: Listed[] = [];

export interface Verdict extends Omit<Answer, "isValid" | "remarks"> {
  /** What could not be checked in full is "invalid": it never counts as a pass. */
  state: "valid" | "invalid" | "checking";
  /** Those of the last answer, until the next one comes. */
  findings: Listed[];
}

export function useVerdict(config: FormConfig, form: FormSchema, draft: Draft, wantsTurtle: boolean): Verdict {
  const layout = useJsonForms().core?.uischema as unknown as Json;
  const checker = useMemo(
    () => new Asker<Question, Answer>((unchecked) => ({ isValid: false, remarks: [], unchecked })),
    [],
  );
  const [last, setLast] = useState<Answer & { draft: Draft; findings: Listed[] }>();
  useEffect(() => {
    const ask = (): void => {
      checker.ask(
        { setting: settingOf(config), text: textOf(draft), isThorough: draft.isSubmitted, wantsTurtle },
        (answer) => setLast({ ...answer, draft, findings: findingsOf(form, layout, draft.data, answer.remarks) }),
      );
    };
    const timer = setTimeout(ask, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [checker, config, form, layout, draft, wantsTurtle]);
  const state = last?.draft !== draft ? "checking" : last.isValid ? "valid" : "invalid";
  return { ...last, state, findings: last?.findings ?? NONE };
}
