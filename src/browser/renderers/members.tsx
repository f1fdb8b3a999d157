import { type ReactNode, useMemo, useState } from "react";
import { count } from "../../diagnostics/format.js";
import { listOf } from "../../form-data/matches.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject, keysOf, member } from "../../json/value.js";
import { type FormSchema, type Member, textOf } from "./form-schema.js";
import { AddButton, Icon } from "./parts.js";
import { type FieldProps, useScope, useWhenWanted } from "./scope.js";
import { useEvent } from "./use-event.js";
import { isWithin, keyIn, labelIn, startOf, wrappedIn } from "./values.js";

/** An object shows this many of its first fields unasked, and all of them if it has no more than `FEW`. */
const FIRST = 2;
const FEW = 4;
const ANYTHING: JsonObject = {};

/** A member as the UI schema lays it out. */
export interface Placed extends Member {
  options?: JsonObject;
  /** Its control and the groups around that, which may have rules. */
  elements: JsonObject[];
}

/** The keys that a control's scope leads through. */
export const stepsOf = (control: Json): string[] =>
  splitPointer(
    String(member(control, "scope")).replace(/^#/, "").replaceAll("/else/properties/", "/properties/"),
  ).filter((_, index) => index % 2 === 1);

/** The controls under an element, each with the elements that lead to it. */
export function controlsIn(element: Json | undefined, above: JsonObject[] = []): JsonObject[][] {
  if (!isObject(element)) return [];
  if (element.type === "Control") return [[...above, element]];
  return listOf(element.elements).flatMap((inner) => controlsIn(inner, [...above, element]));
}

/** The members that have a field: those of the layout, or without one those that the schema shows. */
export function placedIn(form: FormSchema, view: JsonObject, layout: Json | undefined): Placed[] {
  const members = form.membersOf(view);
  if (!isObject(layout)) return members.filter(({ isShown }) => isShown).map((it) => ({ ...it, elements: [] }));
  return controlsIn(layout).flatMap((elements) => {
    const control = elements.at(-1) as JsonObject;
    const [step] = stepsOf(control);
    const found = members.find(({ key, name }) => step === key || step === name);
    if (!found) return [];
    const written = textOf(control.label) ?? textOf(member(control.label, "text"));
    const label = written?.replace(/ \*$/, "") ?? found.label;
    const isRequired = found.isRequired || written?.endsWith(" *") === true;
    return { ...found, label, isRequired, options: isObject(control.options) ? control.options : ANYTHING, elements };
  });
}

interface MembersProps extends Pick<FieldProps, "pointer" | "value" | "set"> {
  view: JsonObject;
  /** What the object is called. */
  owner: string;
  placed: Placed[];
}

/** What has no field of its own: undeclared members, and constants and hidden ones that something is wrong with. */
export function OtherMembers({ view, pointer, value, set, placed }: Omit<MembersProps, "owner">): ReactNode {
  const { form, findings, Field } = useScope();
  const [isOpen, setOpen] = useState(false);
  const [asked, setAsked] = useState<string[]>([]);
  const declared = form.membersOf(view);
  const named = (key: string, among: Member[]): Member | undefined =>
    among.find((it) => key === it.name || key === it.key);
  const keyAt = (inner: string): string[] =>
    isWithin(inner, pointer) ? splitPointer(inner.slice(pointer.length)).slice(0, 1) : [];
  useWhenWanted(pointer, (wanted) => {
    const keys = keyAt(wanted).filter((key) => !named(key, placed));
    setAsked([...asked, ...keys]);
    if (keys.length > 0) setOpen(true);
  });
  const faulty = findings.flatMap((it) => (it.isAdvice ? [] : keyAt(it.pointer))).filter((key) => !named(key, placed));
  const isBare = ({ isShown, schema }: Member): boolean => isShown && schema.type === "object" && !schema.properties;
  const undeclared = (isObject(value) ? keysOf(value) : []).filter((key) => !named(key, declared));
  const bare = declared.filter(isBare).flatMap(({ name }) => (name === "@context" ? [] : name));
  const keys = [...new Set([...faulty, ...asked, ...bare, ...undeclared])].filter((key) => !named(key, placed));
  if (keys.length === 0) return null;
  return (
    <div className="bk-others">
      <button type="button" className="bk-fold" data-aside aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name="fold" />
        {count(keys.length, "other property", "other properties")}
        {faulty.length > 0 && <span className="bk-tag">to look at</span>}
      </button>
      {isOpen &&
        keys.map((key) => {
          const { label = key, schema = ANYTHING } = named(key, declared) ?? {};
          const place = { name: key, pointer: joinPointer(pointer, key), value: member(value, key) };
          return <Field key={key} {...place} {...{ label, schema, set }} />;
        })}
    </div>
  );
}

/** The fields of an object: what it needs and has, and a button for each of the rest. */
export function Members(props: MembersProps): ReactNode {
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
    if (isRow) set(it.name, [startOf(item) ?? {}], { pointer: pointerOf(it) });
    else if (kind && !second && isObjectKind()) set(it.name, startOf(kind), { pointer: pointerOf(it) });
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
