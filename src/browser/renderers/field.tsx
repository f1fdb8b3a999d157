import { memo, type ReactNode, useState } from "react";
import { listOf, matches } from "../../form-data/matches.js";
import { previewJson } from "../../json/stringify.js";
import { isObject, type Json, jsonEqual } from "../../json/value.js";
import type { FormSchema, Kind } from "./form-schema.js";
import { KindButtons, KindMenu } from "./kinds.js";
import { ListEditor } from "./list-editor.js";
import { ObjectEditor } from "./object-editor.js";
import { Frame, Icon } from "./parts.js";
import { RawEditor } from "./raw-editor.js";
import { ChoiceEditor, NullEditor, TextEditor } from "./scalar-editors.js";
import { type EditorProps, type FieldProps, useFold, useScope } from "./scope.js";
import {
  converted,
  helpOf,
  isNumeric,
  isWithin,
  startOf,
  summaryOf,
  withoutPlaceholders,
  wrappedIn,
} from "./values.js";

const EDITORS: Record<string, (props: EditorProps) => ReactNode> = {
  string: TextEditor,
  number: TextEditor,
  integer: TextEditor,
  boolean: ChoiceEditor,
  choice: ChoiceEditor,
  object: ObjectEditor,
  array: ListEditor,
  null: NullEditor,
};

/** The kind that is offered for a value that is not there. Without one, the field is a button that adds the value. */
function kindToOffer(form: FormSchema, kinds: Kind[], { isRequired }: FieldProps): Kind | undefined {
  const [first, second] = kinds;
  const isAdded = first?.type === "object" && !wrappedIn(form, first) && (second || !isRequired);
  return kinds.find(({ type }) => type === "string") ?? (isAdded ? undefined : first);
}

/** A value with what the schema starts it with. Undefined where it has all of that. */
function completed(value: Json | undefined, start: Json | undefined): Json | undefined {
  if (start === undefined || start === "" || jsonEqual(start, {}) || jsonEqual(start, [])) return undefined;
  const lacking = listOf(start).filter((item) => !listOf(value).some((it) => jsonEqual(it, item)));
  const isMerged = isObject(value) && isObject(start);
  const whole = Array.isArray(value) ? [...value, ...lacking] : isMerged ? { ...value, ...start } : start;
  return jsonEqual(whole, value) ? undefined : whole;
}

/** Any value: finds its kind, offers the others, and hands on to the editor of that kind. */
export const Field = memo(function Field(props: FieldProps): ReactNode {
  const { name, label, pointer, schema, value, set, isRequired, isRow } = props;
  const { form, findings, reveal } = useScope();
  const [kinds, resolved] = [form.kindsOf(schema), form.resolve(schema)];
  // An empty or half-typed value may look like any kind, so the one that wrote it keeps it.
  const [written, setWritten] = useState<{ kind?: Kind; value: Json | undefined }>();
  const found = value === undefined ? kindToOffer(form, kinds, props) : form.kindFor(schema, value);
  const numeric = typeof value === "string" ? kinds.find(isNumeric) : undefined;
  const isKept = written && written.value === value && (value !== undefined || written.kind?.type !== "object");
  const kind = isKept ? (written.kind ?? (value === undefined ? found : undefined)) : (found ?? numeric);
  const write = (as: Kind | undefined, next: Json | undefined, edit = {}): void => {
    const kept = isRow && next === undefined ? "" : form.keep(as, next);
    setWritten({ kind: as, value: kept });
    set(name, kept, { pointer, ...edit });
  };
  const choose = (next: Kind): void => {
    const note = value === undefined || value === "" ? undefined : `Changed ${label} to ${next.title}`;
    write(next, converted(form, schema, value, next), { note });
    reveal(pointer);
  };

  const [isOpen, setOpen] = useFold(pointer);
  const own = findings.filter((it) => !it.isAdvice && isWithin(it.pointer, pointer));
  const isPreset = isRequired && typeof value === "object" && value !== null && jsonEqual(value, resolved.default);
  const summary = isPreset && !isOpen && !written && own.length === 0 && summaryOf(form, schema, value);
  if (summary && matches(value as Json, resolved, form.root)) {
    return (
      <button
        type="button"
        className="bk-fold bk-preset"
        data-aside
        aria-expanded={false}
        onClick={() => setOpen(true)}
      >
        <Icon name="fold" />
        {label}
        <span className="bk-summary">{summary}</span>
      </button>
    );
  }

  const start = own.length > 0 && !isRow ? resolved.default : undefined;
  const remedy = completed(value, start && withoutPlaceholders(form, schema, start));
  const others = kinds.filter((it) => it !== kind);
  const isText = kind?.type === "string" && !isRow && others.some(({ type }) => type === "object" || type === "array");
  const tools = (
    <>
      {remedy !== undefined && (
        <button
          type="button"
          className="bk-link"
          data-aside
          onClick={() => write(kinds[0], remedy, { note: `Filled in ${label}` })}
        >
          Fill in {previewJson(resolved.default as Json, 40)}
        </button>
      )}
      {kind && isText && others.length === 1 && (
        <button type="button" className="bk-link" data-aside onClick={() => choose(others[0] as Kind)}>
          Say more<span className="bk-unseen"> about {label}</span>
        </button>
      )}
      {kind && isText && others.length > 1 && (
        <KindMenu kinds={others} prompt="Say more…" label={`Say more about ${label}`} onChoose={choose} />
      )}
      {kind && !isText && others.length > 0 && (
        <KindMenu {...{ kinds }} chosen={kind} label={`Kind of ${label}`} onChoose={choose} />
      )}
    </>
  );
  const shown = { ...props, tools, help: helpOf(resolved, kinds.length === 1 ? kind?.view : undefined) };
  const change: EditorProps["change"] = (next, edit) => write(kind, next, edit);
  if (!kind && value === undefined) {
    const add = (next: Kind): void => {
      write(next, startOf(form, next));
      reveal(pointer);
    };
    return (
      <Frame {...shown} isGroup>
        {() => <KindButtons {...{ kinds, label }} isAlone={kinds.length === 1} onChoose={add} />}
      </Frame>
    );
  }
  const Editor = kind && EDITORS[kind.type];
  if (!kind || !Editor) return <RawEditor {...shown} change={change} />;
  return <Editor key={kinds.indexOf(kind)} {...shown} {...{ kind, change }} />;
});
