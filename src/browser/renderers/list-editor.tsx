import { type ReactNode, useMemo } from "react";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { type Json, jsonEqual } from "../../json/value.js";
import type { Choice, Kind } from "./form-schema.js";
import { KindButtons } from "./kinds.js";
import { Frame } from "./parts.js";
import { Rows } from "./rows.js";
import { type EditorProps, useScope } from "./scope.js";
import { isWithin, startOf } from "./values.js";
import { Words, wordingOf } from "./words.js";

const MAX_CHECKBOXES = 16;
const NONE: Json[] = [];

function Checkboxes({
  choices,
  items,
  change,
}: {
  choices: Choice[];
  items: Json[];
  change(items: Json[]): void;
}): ReactNode {
  return (
    <div className="bk-line">
      {choices.map(({ value, title }) => {
        const others = items.filter((item) => !jsonEqual(item, value));
        const checked = others.length < items.length;
        return (
          <label key={String(value)} className="bk-option">
            <input type="checkbox" checked={checked} onChange={() => change(checked ? others : [...items, value])} />
            {title}
          </label>
        );
      })}
    </div>
  );
}

export function ListEditor(given: EditorProps): ReactNode {
  const { kind, label, pointer, value, isRow } = given;
  const { form, reveal } = useScope();
  const items = Array.isArray(value) ? value : NONE;
  const kinds = form.kindsOf(kind.view.items);
  const wording = useMemo(() => wordingOf(form, kind.view.items), [form, kind]);
  // Where the schema asks for a list and not for items, an empty one has to stay.
  const keepsEmpty = isRow || (given.isRequired && !given.outer && !kind.view.minItems && !kind.view.contains);
  const change: EditorProps["change"] = (next, edit) =>
    given.change(jsonEqual(next, NONE) && !keepsEmpty ? undefined : next, edit);
  const props = { ...given, change, items };

  const [first, second] = kinds;
  const choices = first?.type === "choice" && !second && first.choices.length <= MAX_CHECKBOXES ? first.choices : [];
  const isInline = (item: Json | undefined): boolean =>
    item !== undefined && (wording?.read(item) !== undefined || choices.some((it) => jsonEqual(it.value, item)));
  const covers = (at: string): boolean =>
    isWithin(at, pointer) && isInline(items[Number(splitPointer(at.slice(pointer.length))[0])]);
  const add = (item: Kind): void => {
    change([...items, startOf(form, item) ?? ""]);
    reveal(joinPointer(pointer, items.length));
  };
  const isFull = items.length >= Number(kind.view.maxItems ?? Number.POSITIVE_INFINITY);
  const offered = isFull || choices.length > 0 ? [] : kinds.filter((it) => it !== wording?.item);
  const buttons = <KindButtons {...{ label, kinds: offered }} isAlone={!second} isAside={!!wording} onChoose={add} />;
  const tools = (
    <>
      {wording && buttons}
      {given.tools}
    </>
  );
  return (
    <Frame {...props} {...{ covers, tools }} isGroup={!wording}>
      {(input) => (
        <>
          {wording && <Words {...props} {...{ wording, input }} />}
          {choices.length > 0 && <Checkboxes {...{ choices, items, change }} />}
          <Rows {...props} shown={items.flatMap((item, index) => (isInline(item) ? [] : index))} />
          {!wording && buttons}
          {given.isRequired && keepsEmpty && value === undefined && (
            <button type="button" className="bk-link" data-aside onClick={() => change([])}>
              There is none<span className="bk-unseen"> for {label}</span>
            </button>
          )}
        </>
      )}
    </Frame>
  );
}
