import { type ChangeEvent, type ReactNode, useState } from "react";
import { usualWidget } from "../../emit/forms/widgets.js";
import { type Json, jsonEqual } from "../../json/value.js";
import type { Choice, Kind } from "./form-schema.js";
import { Frame, type InputProps } from "./parts.js";
import { openOnKey } from "./presses.js";
import { type EditorProps, useScope } from "./scope.js";
import { isNumeric, placeholderOf, writtenNumber } from "./values.js";

const YES_OR_NO: Choice[] = [
  { value: true, title: "Yes" },
  { value: false, title: "No" },
];
const PLACEHOLDERS: Record<string, string> = {
  "date-time": "YYYY-MM-DDThh:mm:ssZ",
  time: "hh:mm:ssZ",
  uri: "https://…",
  email: "name@example.org",
};

/**
 * What was typed as a value of its kind. Text that is no number stays text, and the check then says so.
 * @param name that of its property. An address has no space around it, though a pasted one often brings some along.
 */
export function typedAs(kind: Kind, text: string, name?: string): Json {
  if (name === "@id" || /^(uri|iri|email)/.test(String(kind.view["x-format"]))) return text.trim();
  const parts = isNumeric(kind) ? /^(?:\+|(-))?(?=\.?\d)0*(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i.exec(text.trim()) : null;
  if (!parts) return text;
  const [, sign = "", whole, fraction, exponent = ""] = parts;
  return writtenNumber(`${sign}${whole || "0"}${fraction ? `.${fraction}` : ""}${exponent}`);
}

/** The text of an input. It stays as it was typed, such as "1.", for as long as that stands for the value. */
export function useTyped(
  kind: Kind,
  value: Json | undefined,
  name?: string,
): [text: string, setText: (text: string) => void] {
  const [typed, setTyped] = useState("");
  return [value === undefined ? "" : jsonEqual(typedAs(kind, typed, name), value) ? typed : String(value), setTyped];
}

export function Suggestions({ id, choices }: { id: string; choices: readonly Choice[] }): ReactNode {
  return (
    <datalist id={id}>
      {[...new Set(choices.map(({ value }) => String(value)))].map((value) => (
        <option key={value} value={value} />
      ))}
    </datalist>
  );
}

export function TextEditor(props: EditorProps): ReactNode {
  const { kind, name, value, label, outer, options = {}, change } = props;
  const { identifiers } = useScope();
  const [text, setText] = useTyped(kind, value, name);
  const format = String(options.format ?? kind.view["x-format"]);
  // A date picker would show any other text as no date at all, and a one-line box drops line breaks.
  const [isOdd, setOdd] = useState(false);
  if (!isOdd && (format === "date" ? !/^(\d{4,}-\d\d-\d\d)?$/.test(text) : text.includes("\n"))) setOdd(true);
  const isLong = options.multi ?? (!props.options && usualWidget({ ...kind.view, title: label }) === "textarea");
  const onChange = ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void => {
    setText(target.value);
    const next = typedAs(kind, target.value, name);
    if (!jsonEqual(next, value ?? "")) change(next === "" ? undefined : next);
  };
  const placeholder = placeholderOf(kind) ?? (Object.hasOwn(PLACEHOLDERS, format) ? PLACEHOLDERS[format] : undefined);
  const readOnly = kind.view.readOnly === true || options.readonly === true;
  const common = { value: text, onChange, readOnly, placeholder };
  const { minimum, maximum, multipleOf } = kind.view as Record<string, number | undefined>;
  const draw = (input: InputProps): ReactNode => {
    if (isLong || (isOdd && format !== "date")) return <textarea {...input} {...common} rows={3} />;
    if (options.slider) {
      // A slider always has a value, and may not say that it needs one.
      const { "aria-required": _, ...ties } = input;
      const step = multipleOf ?? (kind.type === "integer" ? 1 : "any");
      return (
        <span className="bk-line">
          <input {...ties} {...common} type="range" min={minimum} max={maximum} step={step} />
          {text}
        </span>
      );
    }
    const own = kind.choices.length > 0 ? `${input.id}list` : undefined;
    return (
      <>
        <input
          {...input}
          {...common}
          type={format === "password" || (format === "date" && !isOdd) ? format : "text"}
          className={isNumeric(kind) ? "bk-short" : undefined}
          list={own ?? (outer && identifiers)}
        />
        {own && <Suggestions id={own} choices={kind.choices} />}
      </>
    );
  };
  return <Frame {...props}>{draw}</Frame>;
}

/** One of several constants. A boolean is one too, since "no" and "not said" differ. */
export function ChoiceEditor(props: EditorProps): ReactNode {
  const { kind, value, options = {}, change } = props;
  const choices = kind.type === "boolean" ? YES_OR_NO : kind.choices;
  const chosen = choices.findIndex((it) => jsonEqual(it.value, value));
  const disabled = kind.view.readOnly === true || options.readonly === true;
  const asRadios = kind.type === "boolean" || options.format === "radio";
  const radios = ({ id }: InputProps): ReactNode => (
    <div className="bk-line">
      {choices.map((it, index) => (
        <label key={String(it.value)} className="bk-option">
          <input
            type="radio"
            name={id}
            {...{ disabled }}
            checked={index === chosen}
            onChange={() => change(it.value)}
          />
          {it.title}
        </label>
      ))}
      {chosen >= 0 && !props.isRequired && !props.isRow && !disabled && (
        <button type="button" className="bk-link" onClick={() => change(undefined)}>
          Clear<span className="bk-unseen"> {props.label}</span>
        </button>
      )}
    </div>
  );
  const select = (input: InputProps): ReactNode => (
    <select
      {...input}
      {...{ disabled }}
      value={chosen}
      onKeyDown={openOnKey}
      onChange={({ target }) => change(choices[+target.value]?.value)}
    >
      <option value={-1}>{chosen < 0 ? "Choose…" : "(none)"}</option>
      {choices.map(({ value, title }, index) => (
        <option key={`${typeof value} ${value}`} value={index}>
          {title}
        </option>
      ))}
    </select>
  );
  return (
    <Frame {...props} isGroup={asRadios}>
      {asRadios ? radios : select}
    </Frame>
  );
}

/** `null` says that there is no value, which leaving a property out does not. */
export function NullEditor(props: EditorProps): ReactNode {
  const checked = props.value === null;
  return (
    <Frame {...props} isGroup>
      {() => (
        <label className="bk-option">
          <input type="checkbox" checked={checked} onChange={() => props.change(checked ? undefined : null)} />
          There is none
        </label>
      )}
    </Frame>
  );
}
