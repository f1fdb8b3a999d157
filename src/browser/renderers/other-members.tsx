import { type KeyboardEvent, type ReactNode, useState } from "react";
import { count } from "../../diagnostics/format.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, keysOf, member } from "../../json/value.js";
import { regExpOf } from "../../schema/pattern.js";
import { ANYTHING, type Member } from "./form-schema.js";
import type { Placed } from "./layout.js";
import { AddButton, Icon } from "./parts.js";
import { type FieldProps, useScope, useWhenWanted } from "./scope.js";
import { useEvent } from "./use-event.js";
import { isWithin } from "./values.js";

export interface MembersProps extends Pick<FieldProps, "pointer" | "value" | "set"> {
  view: JsonObject;
  placed: Placed[];
}

const named = (key: string, among: Member[]): Member | undefined =>
  among.find((it) => key === it.name || key === it.key);

/** What holds for a member that `properties` does not name. */
function schemaOfOther({ patternProperties, additionalProperties }: JsonObject, key: string): Json {
  const patterns = isObject(patternProperties) ? entriesOf(patternProperties) : [];
  return patterns.find(([pattern]) => regExpOf(pattern)?.test(key))?.[1] ?? additionalProperties ?? ANYTHING;
}

function NewMember({ onName }: { onName(name: string): void }): ReactNode {
  const [name, setName] = useState("");
  const add = (): void => {
    if (name.trim() !== "") onName(name.trim());
    setName("");
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  };
  return (
    <div className="bk-line bk-new">
      <input
        className="bk-short"
        aria-label="Name of a new property"
        placeholder="Name of a property"
        {...{ onKeyDown, value: name }}
        onChange={({ target }) => setName(target.value)}
      />
      <AddButton what="property" onClick={add} />
    </div>
  );
}

/**
 * What the layout has no field for: members whose names the user chooses, objects of such members, and constants and
 * hidden members that something is wrong with. Only in a map are they the point, and not folded away.
 */
export function OtherMembers({ view, pointer, value, set, placed }: MembersProps): ReactNode {
  const { form, findings, Field, reveal } = useScope();
  const [isOpen, setOpen] = useState(false);
  const [asked, setAsked] = useState<string[]>([]);
  const declared = form.membersOf(view);
  const keyAt = (inner: string): string[] =>
    isWithin(inner, pointer)
      ? splitPointer(inner.slice(pointer.length))
          .slice(0, 1)
          .filter((key) => !named(key, placed))
      : [];
  useWhenWanted(pointer, (wanted) => {
    setAsked([...asked, ...keyAt(wanted)]);
    if (keyAt(wanted).length > 0) setOpen(true);
  });
  // A field must not vanish under the user's hands when it is cleared.
  const setAndKeep: FieldProps["set"] = useEvent((name, next, edit) => {
    setAsked([...keys].filter((key) => key !== name || next !== undefined || !edit.note));
    set(name, next, edit);
  });
  const faulty = findings.flatMap((it) => (it.isAdvice ? [] : keyAt(it.pointer)));
  const bare = declared.filter((it) => it.isShown && it.isBare && !named(it.key, placed)).map(({ name }) => name);
  const undeclared = (isObject(value) ? keysOf(value) : []).filter((key) => !named(key, declared));
  const keys = new Set([...asked, ...undeclared, ...faulty].filter((key) => !bare.includes(key)));
  const { patternProperties, additionalProperties } = view;
  const isTyped = patternProperties !== undefined || member(form.resolve(additionalProperties), "type") !== undefined;
  const isMap = isTyped || (declared.length === 0 && additionalProperties !== false);
  const field = (key: string): ReactNode => {
    const { label = key, schema = schemaOfOther(view, key), isRequired } = named(key, declared) ?? {};
    const place = { name: key, pointer: joinPointer(pointer, key), value: member(value, key) };
    return <Field key={key} {...place} {...{ label, schema, isRequired }} set={setAndKeep} />;
  };
  return (
    <>
      {bare.map(field)}
      {!isMap && keys.size > 0 && (
        <button
          type="button"
          className="bk-fold bk-others"
          data-aside
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <Icon name="fold" />
          {count(keys.size, "other property", "other properties")}
          {faulty.some((key) => keys.has(key)) && <span className="bk-tag">to look at</span>}
        </button>
      )}
      {(isMap || isOpen) && [...keys].map(field)}
      {isMap && <NewMember onName={(name) => reveal(joinPointer(pointer, name))} />}
    </>
  );
}
