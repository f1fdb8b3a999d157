import { memo, type ReactNode } from "react";
import { count } from "../../diagnostics/format.js";
import { listed } from "../../instance/sketch.js";
import { NEEDED } from "../renderers/finding.js";
import type { Listed } from "./findings.js";
import type { Verdict } from "./use-verdict.js";

const isNeeded = ({ isMissing, isAdvice }: Listed): boolean => !!isMissing && !isAdvice;
const isWrong = ({ isMissing, isAdvice }: Listed): boolean => !isMissing && !isAdvice;

const shellWord = (text = ""): string => (/^[\p{L}\d_./-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

interface BadgeProps {
  verdict: Verdict;
  isSubmitted: boolean;
  /** A file was just refused. The verdict is on the record before it, and would be taken for the file's. */
  isRefused: boolean;
}

/** The verdict in a few words. */
export function VerdictBadge({ verdict, isSubmitted, isRefused }: BadgeProps): ReactNode {
  const { state, findings } = verdict;
  const unchecked = verdict.unchecked ?? verdict.isUnseen;
  const [needed, wrong] = [findings.filter(isNeeded).length, findings.filter(isWrong).length];
  const open = [needed > 0 && `${needed} still needed`, wrong > 0 && `${wrong} to correct`].filter(Boolean).join(", ");
  const rest = { valid: "Valid", checking: "Checking…", invalid: unchecked ? "Not fully checked" : "Not valid" }[state];
  const tone = state === "valid" ? "passed" : open && isSubmitted ? "failed" : unchecked ? "warning" : "";
  return (
    <div className="verdict" role="status" data-verdict={isRefused ? "refused" : state}>
      <a className={`badge ${isRefused ? "failed" : tone}`} href="#checks">
        {isRefused ? "File not loaded" : open || rest}
      </a>
    </div>
  );
}

interface ChecklistProps extends Pick<Verdict, "findings" | "unchecked" | "isUnseen" | "basis"> {
  isValid: boolean;
  isSubmitted: boolean;
  reveal(pointer: string): void;
}

/** What is still needed, what is wrong and what is advised. Each item leads to its field. */
export const Checklist = memo(function Checklist(props: ChecklistProps): ReactNode {
  const { findings, unchecked, isUnseen, basis, isValid, isSubmitted, reveal } = props;
  const command = `bblocks validate --shacl${basis?.isNamed ? ` --profile ${shellWord(basis.profiles[0])}` : ""}`;
  const list = (items: Listed[], kind: string): ReactNode => (
    <ul className={`checklist ${kind}`}>
      {items.map(({ pointer, label, message, isByShapes, isMissing, profile }) => (
        <li key={pointer + message}>
          <button type="button" onClick={() => reveal(pointer)}>
            {label}
            {(isByShapes || !isMissing) && message !== NEEDED && <small>{message}</small>}
            {profile && <small>From {profile}, which the record declares.</small>}
          </button>
        </li>
      ))}
    </ul>
  );
  const [needed, wrong] = [findings.filter(isNeeded), findings.filter(isWrong)];
  const advice = findings.filter(({ isAdvice }) => isAdvice);
  return (
    <section id="checks" className="checks" aria-label="Checks" tabIndex={-1}>
      {isValid && basis && (
        <>
          <h2 className="ready">Ready to download</h2>
          <p className="note">
            The record fits the schema{basis.hasShapes && " and the SHACL shapes"} of {listed(basis.profiles, "and")},
            as <code>{command}</code> finds.
          </p>
        </>
      )}
      {wrong.length > 0 && <h2>To correct</h2>}
      {wrong.length > 0 && list(wrong, isSubmitted ? "wrong" : "")}
      {needed.length > 0 && <h2>Still needed</h2>}
      {needed.length > 0 && list(needed, isSubmitted ? "wrong" : "")}
      {unchecked && (
        <>
          <h2>Not fully checked</h2>
          <p className="note">
            This page cannot give a verdict: {unchecked}. Download the record and run <code>{command}</code>.
          </p>
        </>
      )}
      {isUnseen && !unchecked && wrong.length === 0 && (
        <>
          <h2>Not fully checked</h2>
          <p className="note">No SHACL shape targets anything in this record. Does it have the right type?</p>
        </>
      )}
      {advice.length > 0 && (
        <details open={advice.length <= 4}>
          <summary>Advice ({count(advice.length, "suggestion")})</summary>
          {list(advice, "advice")}
        </details>
      )}
      {!isValid && !unchecked && !isUnseen && findings.length === 0 && <p className="note">Checking…</p>}
    </section>
  );
});
