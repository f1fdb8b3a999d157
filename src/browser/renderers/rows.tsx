import { type FocusEvent, type ReactNode, useId, useState } from "react";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import type { Json } from "../../json/value.js";
import { Icon, IconButton } from "./parts.js";
import { type EditorProps, type FieldProps, useScope, useWhenWanted } from "./scope.js";
import { useEvent } from "./use-event.js";
import { isWithin, itemLabel, summaryOf } from "./values.js";

interface RowsProps extends EditorProps {
  items: Json[];
  /** The positions of the items that are drawn as rows. */
  shown: number[];
}

const swapped = <T,>(list: T[], a: number, b: number): T[] => list.with(a, list[b] as T).with(b, list[a] as T);

/** The items of a list that need more than a word: each a summary that opens. */
export function Rows({ kind, label, pointer, options, items, shown, change }: RowsProps): ReactNode {
  const { form, findings, isDue, Field, reveal } = useScope();
  const schema = kind.view.items ?? true;
  const id = useId();
  // A row's state has to move with it, so each has a key that is not its position.
  const [known, setKeys] = useState<number[]>([]);
  const unused = Math.max(-1, ...known) + 1;
  const keys = items.map((_, index) => known[index] ?? unused + index);
  const [open, setOpen] = useState<number[]>([]);
  useWhenWanted(pointer, (wanted) => {
    const key = keys[Number(splitPointer(wanted.slice(pointer.length))[0])];
    setKeys(keys);
    if (key !== undefined && !open.includes(key)) setOpen([key]);
  });
  const set: FieldProps["set"] = useEvent((index, item, edit) => change(items.with(Number(index), item ?? ""), edit));
  if (shown.length === 0) return null;

  const row = (index: number): ReactNode => {
    const [item, key, at] = [items[index] as Json, keys[index] as number, joinPointer(pointer, index)];
    const name = itemLabel(label, index);
    const isOpen = open.includes(key);
    const summary = summaryOf(form, schema, item);
    const isFaulty = findings.some((it) => !it.isAdvice && isWithin(it.pointer, at) && isDue(it));
    const toggle = (): void => {
      setKeys(keys);
      setOpen(isOpen ? open.filter((it) => it !== key) : [...open, key]);
    };
    const move = (to: number): void => {
      setKeys(swapped(keys, index, to));
      change(swapped(items, index, to), { note: `Moved ${summary || name}` });
    };
    const drop = (note?: string): void => {
      setKeys(keys.toSpliced(index, 1));
      setOpen(open.filter((it) => it !== key));
      change(items.toSpliced(index, 1), { note });
    };
    const remove = (): void => {
      drop(`Removed ${summary || name}`);
      reveal(pointer);
    };
    // An emptied row holds "" while it is being edited, and no longer.
    const onBlur = ({ currentTarget, relatedTarget }: FocusEvent): void => {
      if (item === "" && !currentTarget.contains(relatedTarget)) drop();
    };
    return (
      <li key={key} className="bk-row" onBlur={onBlur} data-faulty={isFaulty ? "" : undefined}>
        <div className="bk-row-head">
          <button
            type="button"
            className="bk-fold"
            data-aside
            aria-expanded={isOpen}
            aria-controls={id + key}
            onClick={toggle}
          >
            <Icon name="fold" />
            <span className="bk-unseen">{name}: </span>
            <span className="bk-summary">{summary || <i>Nothing entered yet</i>}</span>
            {isFaulty && !isOpen && <span className="bk-tag bk-error">to correct</span>}
          </button>
          {items.length > 1 && (
            <>
              <IconButton icon="up" label={`Move ${name} up`} isOff={index === 0} onClick={() => move(index - 1)} />
              <IconButton
                icon="down"
                label={`Move ${name} down`}
                isOff={index === items.length - 1}
                onClick={() => move(index + 1)}
              />
            </>
          )}
          <IconButton icon="remove" label={`Remove ${name}`} onClick={remove} />
        </div>
        <div id={id + key} className="bk-row-body" hidden={!isOpen}>
          {isOpen && (
            <Field {...{ schema, set, options }} name={String(index)} label={name} pointer={at} value={item} isRow />
          )}
        </div>
      </li>
    );
  };
  return <ul className="bk-rows">{shown.map(row)}</ul>;
}
