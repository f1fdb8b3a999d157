import { type ClipboardEvent, type KeyboardEvent, type ReactNode, useState } from "react";
import { joinPointer } from "../../json/pointer.js";
import { type Json, member } from "../../json/value.js";
import type { FormSchema, Kind } from "./form-schema.js";
import { IconButton, type InputProps } from "./parts.js";
import { Suggestions, typedAs, useTyped } from "./scalar-editors.js";
import { type EditorProps, useScope } from "./scope.js";
import { isNumeric, isWithin, itemLabel, startOf, withMember, wrappedIn } from "./values.js";

/** How the items of one kind are typed into a single box. */
export interface Wording {
  /** The kind of the item, and that of the text or number in it. */
  item: Kind;
  word: Kind;
  /** Undefined for an item of another kind. */
  read(item: Json): Json | undefined;
  write(text: string): Json;
}

/** Texts and numbers are words, and so are references where a list holds nothing else. */
export function wordingOf(form: FormSchema, items: Json | undefined): Wording | undefined {
  const kinds = form.kindsOf(items);
  const word = kinds.find(({ type }) => type === "string") ?? kinds.find(isNumeric);
  const ifWord = (kind: Kind, value: Json | undefined): Json | undefined =>
    typeof value === "string" || (value !== undefined && isNumeric(kind) && kind.holds(value)) ? value : undefined;
  if (word) return { item: word, word, read: (item) => ifWord(word, item), write: (text) => typedAs(word, text) };
  const [item, second] = kinds;
  const only = item && !second ? wrappedIn(form, item) : undefined;
  const inner = only && form.kindsOf(only.schema).find(({ type }) => type === "string");
  if (!item || !inner) return undefined;
  return {
    item,
    word: inner,
    read: (value) => (wrappedIn(form, item, value) ? ifWord(inner, member(value, only.name)) : undefined),
    write: (text) => withMember(startOf(form, item), only.name, typedAs(inner, text, only.name)),
  };
}

interface WordProps {
  wording: Wording;
  label: string;
  pointer: string;
  item: Json;
  onChange(text: string): void;
  onLeave(): void;
  onRemove(): void;
  onMove(by: number): void;
}

function Word({ wording, label, pointer, item, onChange, onLeave, onRemove, onMove }: WordProps): ReactNode {
  const { findings, isDue } = useScope();
  const [text, setText] = useTyped(wording.word, wording.read(item));
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (!event.altKey || !/^Arrow(Up|Down)$/.test(event.key)) return;
    event.preventDefault();
    onMove(event.key === "ArrowUp" ? -1 : 1);
  };
  return (
    <span className="bk-word" data-pointer={pointer}>
      <input
        {...{ onKeyDown, value: text, size: Math.max(1, text.length) }}
        data-aside
        aria-label={label}
        aria-keyshortcuts="Alt+ArrowUp Alt+ArrowDown"
        aria-invalid={findings.some((it) => !it.isAdvice && isWithin(it.pointer, pointer) && isDue(it))}
        onChange={({ target }) => {
          setText(target.value);
          onChange(target.value);
        }}
        onBlur={onLeave}
      />
      <IconButton icon="remove" label={`Remove ${text || label}`} onClick={onRemove} />
    </span>
  );
}

interface WordsProps extends EditorProps {
  wording: Wording;
  items: Json[];
  input: InputProps;
}

/** A list of texts as one box, in which Enter ends an item. What is being typed is in the record already. */
export function Words({ wording, label, pointer, items, input, change }: WordsProps): ReactNode {
  const { reveal } = useScope();
  // Any other change to the list, such as an undo, makes a new array and so ends the typing.
  const [typing, setTyping] = useState<{ text: string; list: Json[] }>();
  const text = typing?.list === items ? typing.text : "";
  const done = text.trim() === "" ? items : items.slice(0, -1);
  const withTexts = (texts: string[]): Json[] => {
    const added = texts.map((it) => it.trim()).filter(Boolean);
    return added.length > 0 ? [...done, ...added.map(wording.write)] : done;
  };
  const type = (next: string): void => {
    const list = withTexts([next]);
    setTyping({ text: next, list });
    if (list !== items) change(list);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
    event.preventDefault();
    setTyping(undefined);
  };
  const onPaste = (event: ClipboardEvent): void => {
    const lines = event.clipboardData.getData("text").trim().split(/\r?\n/);
    if (lines.length < 2) return;
    event.preventDefault();
    change(withTexts([text, ...lines]));
  };
  // An emptied word leaves the record at once. Its box stays for as long as it has the focus, to type another into.
  const [emptied, setEmptied] = useState<{ index: number; of: number }>();
  const gap = emptied?.of === items.length ? emptied.index : undefined;
  const boxes = gap === undefined ? done : done.toSpliced(gap, 0, wording.write(""));
  // When that box goes, the one that has just been clicked has to keep its word.
  const [known, setKeys] = useState<number[]>([]);
  const unused = Math.max(-1, ...known) + 1;
  const keys = boxes.map((_, index) => known[index] ?? unused + index);
  const word = (item: Json, index: number): ReactNode => {
    const at = joinPointer(pointer, index);
    const others = index === gap ? items : items.toSpliced(index, 1);
    const onRemove = (): void => {
      if (index !== gap) change(others, { note: `Removed ${wording.read(item)}` });
      reveal(pointer);
    };
    const onMove = (by: number): void => {
      if (index === gap || index + by < 0 || index + by >= items.length) return;
      change(items.toSpliced(index, 1).toSpliced(index + by, 0, item));
      reveal(joinPointer(pointer, index + by));
    };
    const onChange = (next: string): void => {
      const isEmpty = next.trim() === "";
      setKeys(keys);
      setEmptied(isEmpty ? { index, of: others.length } : undefined);
      const list = isEmpty ? others : others.toSpliced(index, 0, wording.write(next));
      if (list !== items) change(list, { pointer: at });
    };
    const onLeave = (): void => {
      if (wording.read(item) !== "") return;
      setEmptied(undefined);
      setKeys(keys.toSpliced(index, 1));
      if (index !== gap) change(others, { pointer: at });
    };
    const shown = { wording, item, onChange, onLeave, onRemove, onMove, pointer: at, label: itemLabel(label, index) };
    return wording.read(item) !== undefined && <Word key={keys[index]} {...shown} />;
  };
  const list = wording.word.choices.length > 0 ? `${input.id}list` : undefined;
  return (
    <div className="bk-words" data-faulty={input["aria-invalid"] ? "" : undefined}>
      {boxes.map(word)}
      <input
        {...{ ...input, list, onKeyDown, onPaste, value: text }}
        placeholder={done.length > 0 ? "Add another" : "Type, then press Enter for another"}
        enterKeyHint="enter"
        onChange={({ target }) => type(target.value)}
      />
      {list && <Suggestions id={list} choices={wording.word.choices} />}
    </div>
  );
}
