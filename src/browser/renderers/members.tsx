import { type ReactNode, useMemo, useState } from "react";
import { joinPointer } from "../../json/pointer.js";
import { type Json, member } from "../../json/value.js";
import type { Member } from "./form-schema.js";
import type { Placed } from "./layout.js";
import { type MembersProps, OtherMembers } from "./other-members.js";
import { AddButton } from "./parts.js";
import { type FieldProps, useScope, useWhenWanted } from "./scope.js";
import { useEvent } from "./use-event.js";
import { isWithin, keyIn, labelIn, startOf, wrappedIn } from "./values.js";

/** An object shows this many of its first fields unasked, and all of them if it has no more than `FEW`. */
const FIRST = 2;
const FEW = 4;

/** The fields of an object: what it needs and has, and a button for each of the rest. */
export function Members(props: MembersProps & { owner: string }): ReactNode {
  const { owner, pointer, value, set, placed } = props;
  const { form, findings, Field, isShown, reveal } = useScope();
  const [opened, setOpened] = useState<string[]>([]);
  const pointerOf = (it: Member): string => joinPointer(pointer, keyIn(value, it));
  const valueIn = (it: Member): Json | undefined => member(value, keyIn(value, it));
  const calm = useMemo(() => {
    const isTyped = ({ schema }: Member): boolean =>
      form.kindsOf(schema).some(({ type }) => !/object|array|any/.test(type));
    const isEnough = placed.length > FEW && placed.filter(({ isRequired }) => isRequired).length >= FIRST;
    return placed.filter((it, index) => isTyped(it) && !isEnough && (index < FIRST || placed.length <= FEW));
  }, [form, placed]);
  useWhenWanted(pointer, (wanted) => {
    setOpened([...opened, ...placed.filter((it) => isWithin(wanted, pointerOf(it))).map(({ key }) => key)]);
  });
  const isNamed = (it: Member): boolean =>
    findings.some((finding) => !finding.isAdvice && isWithin(finding.pointer, pointerOf(it)));
  const applying = placed.filter(
    (it) => opened.includes(it.key) || it.elements.every((element) => isShown(element, value)),
  );
  const isOpen = (it: Placed): boolean =>
    it.isRequired || valueIn(it) !== undefined || calm.includes(it) || opened.includes(it.key) || isNamed(it);
  // A field must not vanish under the user's hands when it is cleared.
  const setAndKeep: FieldProps["set"] = useEvent((name, next, edit) => {
    const key = placed.find((it) => it.name === name)?.key ?? name;
    if (!opened.includes(key)) setOpened([...opened, key]);
    set(name, next, edit);
  });
  const add = (it: Placed): void => {
    const [kind, second] = form.kindsOf(it.schema);
    const [item, secondItem] = kind?.type === "array" ? form.kindsOf(kind.view.items) : [];
    const isObjectKind = (one = kind): boolean => one?.type === "object" && !wrappedIn(form, one);
    const isRow = !second && item && !secondItem && isObjectKind(item);
    if (isRow) set(it.name, [startOf(form, item) ?? {}], { pointer: pointerOf(it) });
    else if (kind && !second && isObjectKind()) set(it.name, startOf(form, kind), { pointer: pointerOf(it) });
    reveal(isRow ? `${pointerOf(it)}/0` : pointerOf(it));
  };
  const rest = applying.filter((it) => !isOpen(it));
  return (
    <>
      {applying.filter(isOpen).map((it) => (
        <Field
          key={it.key}
          {...{ schema: it.schema, options: it.options, isRequired: it.isRequired, set: setAndKeep }}
          {...{ name: keyIn(value, it), label: labelIn(owner, it), pointer: pointerOf(it), value: valueIn(it) }}
        />
      ))}
      {rest.length > 0 && (
        <div className="bk-line bk-more">
          {rest.map((it) => (
            <AddButton key={it.key} what={it.label} to={owner} onClick={() => add(it)} />
          ))}
        </div>
      )}
      <OtherMembers {...props} />
    </>
  );
}
