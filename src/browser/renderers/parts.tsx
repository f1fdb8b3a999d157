import { SvgIcon } from "@mui/material";
import { memo, type ReactNode, useId, useState } from "react";
import { inSentence } from "../../emit/labels.js";
import type { Finding } from "./finding.js";
import { type EditorProps, useScope } from "./scope.js";

/** Longer help is cut to one line until it is asked for. */
const SHORT_HELP = 90;

const ICONS = {
  add: "M12 5v14M5 12h14",
  remove: "M6 6l12 12M18 6L6 18",
  up: "M12 19V5M6 11l6-6 6 6",
  down: "M12 5v14M6 13l6 6 6-6",
  fold: "M9 6l6 6-6 6",
};

export const Icon = memo(({ name }: { name: keyof typeof ICONS }) => (
  <SvgIcon className={`bk-icon bk-icon-${name}`}>
    <path d={ICONS[name]} />
  </SvgIcon>
));

interface IconButtonProps {
  icon: keyof typeof ICONS;
  label: string;
  isOff?: boolean;
  onClick(): void;
}

/** One that is off stays focusable, so that moving a row to the top does not lose the focus. */
export function IconButton({ icon, label, isOff, onClick }: IconButtonProps): ReactNode {
  const state = { title: label, "aria-label": label, "aria-disabled": isOff, onClick: isOff ? undefined : onClick };
  return (
    <button type="button" className="bk-tool" data-aside {...state}>
      <Icon name={icon} />
    </button>
  );
}

/** @param to what it is added to, for those who cannot see where the button stands */
export function AddButton({ what, to, onClick }: { what: string; to?: string; onClick(): void }): ReactNode {
  return (
    <button type="button" className="bk-add" onClick={onClick}>
      <Icon name="add" />
      Add {inSentence(what)}
      {to !== undefined && to !== what && <span className="bk-unseen"> to {inSentence(to)}</span>}
    </button>
  );
}

function Help({ id, text, label }: { id: string; text: string; label: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const isLong = text.length > SHORT_HELP;
  return (
    <div className="bk-help" data-folded={isLong && !isOpen ? "" : undefined}>
      <span id={id}>{text}</span>
      {isLong && (
        <button type="button" className="bk-link" data-aside aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "less" : "more"}
          <span className="bk-unseen"> about {inSentence(label)}</span>
        </button>
      )}
    </div>
  );
}

export function Messages({ id, findings }: { id?: string; findings: readonly Finding[] }): ReactNode {
  return (
    <div id={id} className="bk-messages">
      {findings.map(({ pointer, message, isAdvice }) => (
        <p key={pointer + message} className={isAdvice ? "bk-advice" : "bk-error"}>
          {message}
        </p>
      ))}
    </div>
  );
}

/** What ties an input to its label, help and messages. */
export interface InputProps {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
  "aria-required"?: boolean;
}

interface FrameProps
  extends Pick<EditorProps, "label" | "pointer" | "outer" | "help" | "tools" | "isRequired" | "isRow"> {
  /** It holds several controls, and not one input. */
  isGroup?: boolean;
  /** Further places whose findings it shows. */
  covers?(pointer: string): boolean;
  className?: string;
  children(input: InputProps): ReactNode;
}

/** The label, help and messages around every field. */
export function Frame(props: FrameProps): ReactNode {
  const { label, pointer, outer, isRequired, isRow, isGroup, covers, className = "", children } = props;
  const { findings, isDue } = useScope();
  const id = useId();
  const isHere = (it: Finding): boolean => [pointer, outer?.pointer].includes(it.pointer) || !!covers?.(it.pointer);
  const due = findings.filter((it) => isHere(it) && isDue(it));
  const help = isRow ? undefined : (outer?.help ?? props.help);
  const Label = isGroup ? "span" : "label";
  return (
    <div
      className={`bk-field ${className}`}
      data-pointer={pointer}
      data-outer={outer?.pointer}
      {...(isGroup && { role: "group", "aria-labelledby": `${id}label` })}
    >
      <div className="bk-head">
        <Label id={`${id}label`} className={isRow ? "bk-unseen" : "bk-label"} {...(!isGroup && { htmlFor: id })}>
          {label}
        </Label>
        {isRequired && !isRow && <span className="bk-tag">required</span>}
        <span className="bk-tools">
          {outer?.tools}
          {props.tools}
        </span>
      </div>
      {help && <Help id={`${id}help`} text={help} label={label} />}
      {isGroup && <Messages id={`${id}messages`} findings={due} />}
      {children({
        id,
        "aria-describedby": `${id}messages${help ? ` ${id}help` : ""}`,
        "aria-invalid": due.some(({ isAdvice }) => !isAdvice),
        "aria-required": isRequired || undefined,
      })}
      {!isGroup && <Messages id={`${id}messages`} findings={due} />}
    </div>
  );
}
