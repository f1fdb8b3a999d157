// Mending never guesses a type, so where an object lacks one, the user is asked.
import { type ReactNode, useState } from "react";
import { count } from "../../diagnostics/format.js";
import { inSentence } from "../../emit/labels.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { entriesOf, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { Finding } from "../renderers/finding.js";
import type { FormSchema, Kind } from "../renderers/form-schema.js";
import { placeAt, summaryOf, trailOf, withValueAt } from "../renderers/values.js";
import { Notice } from "./notices.js";

const MAX_KINDS = 4;

interface Unmarked {
  pointer: string;
  kinds: Kind[];
}

const parentOf = (pointer: string): string => pointer.replace(/\/[^/]*$/, "");

const kindsAt = (form: FormSchema, record: Json, pointer: string): Kind[] =>
  form.unmarkedKinds(placeAt(form, record, pointer).schema, valueAt(record, pointer) ?? null);

/** The first object that lacks its type. It comes before those inside it, which its type may settle. */
export function unmarkedIn(form: FormSchema, record: Json, findings: readonly Finding[]): Unmarked | undefined {
  const all = findings
    .filter(({ isMissing, isAdvice }) => isMissing && !isAdvice)
    .map(({ pointer }) => parentOf(pointer))
    .map((pointer) => ({ pointer, kinds: kindsAt(form, record, pointer).slice(0, MAX_KINDS) }))
    .filter(({ kinds }) => kinds.length > 0);
  return all.find(({ pointer }) => !all.some((outer) => pointer.startsWith(`${outer.pointer}/`)));
}

/** The other items of its list that lack their type, and may be all that it may be. */
function othersLike(form: FormSchema, record: Json, { pointer, kinds }: Unmarked): string[] {
  const list = valueAt(record, parentOf(pointer));
  const pointers = Array.isArray(list) ? list.map((_, index) => joinPointer(parentOf(pointer), index)) : [];
  return pointers.filter((it) => it !== pointer && kinds.every((kind) => kindsAt(form, record, it).includes(kind)));
}

function withMarks(form: FormSchema, record: Json, pointer: string, kind: Kind): Json {
  const marks = form.marksOf(kind).map(({ name, schema }) => [name, schema.default ?? null] as const);
  const marked = objectFrom([...marks, ...entriesOf(valueAt(record, pointer) as JsonObject)]);
  return withValueAt(record, splitPointer(pointer), marked) as Json;
}

interface KindQuestionProps {
  form: FormSchema;
  record: Json;
  unmarked: Unmarked;
  isBusy: boolean;
  take(record: Json, note: string): void;
}

export function KindQuestion({ form, record, unmarked, isBusy, take }: KindQuestionProps): ReactNode {
  const { pointer, kinds } = unmarked;
  const [isForAll, setForAll] = useState(false);
  const label = trailOf(form, record, pointer).join(" › ") || "The record";
  const others = othersLike(form, record, unmarked);
  const mend = (kind: Kind): void => {
    const more = isForAll ? others : [];
    const mended = [pointer, ...more].reduce((it, at) => withMarks(form, it, at, kind), record);
    take(mended, `Mended ${label}${more.length > 0 ? ` and ${more.length} more` : ""}`);
  };
  const actions = kinds.map((kind) => [`Mend as ${inSentence(kind.title || label)}`, () => mend(kind)]);
  return (
    <Notice isCalm isBusy={isBusy} actions={Object.fromEntries(actions)}>
      {label} ({summaryOf(form, kinds[0]?.view, valueAt(record, pointer) as Json)}) does not say what it is.
      {others.length > 0 && (
        <p>
          <label>
            <input type="checkbox" checked={isForAll} onChange={() => setForAll(!isForAll)} /> The same for{" "}
            {count(others.length, "other item")} of the list
          </label>
        </p>
      )}
    </Notice>
  );
}
