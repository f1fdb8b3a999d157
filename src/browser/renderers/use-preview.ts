import { createContext, useState } from "react";
import { entriesOf, isObject, type Json, jsonEqual, objectFrom } from "../../json/value.js";

/** The record as the fields show it. */
export const ShownRecord = createContext<Json | undefined>(undefined);

/** A record with the objects and rows that lead to a field. */
export interface Way {
  value: Json | undefined;
  /** The outermost of those that the record does not have. */
  added?: Json;
}

function without(value: Json, part: Json): Json {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) {
    const items = value.filter((it) => it !== part).map((it) => without(it, part));
    return items.length === value.length && items.every((it, index) => it === value[index]) ? value : items;
  }
  if (!isObject(value)) return value;
  const entries = entriesOf(value).flatMap(([key, it]) => (it === part ? [] : [[key, without(it, part)] as const]));
  const isSame = entries.length === Object.keys(value).length && entries.every(([key, it]) => it === value[key]);
  return isSame ? value : objectFrom(entries);
}

interface Preview {
  shown: Json | undefined;
  show(way: Way): void;
  /** What a change to the shown record makes of the real one. It ends the preview. */
  apply(change: (record: Json | undefined) => Json | undefined): Json | undefined;
}

/** Shows fields whose objects are not in the record. These join it only when something is entered in them. */
export function usePreview(record: Json | undefined): Preview {
  const [last, setLast] = useState<Way & { of: Json | undefined }>();
  const way = last?.of === record ? last : undefined;
  return {
    shown: way ? way.value : record,
    show: (next) => setLast(next.added === undefined ? undefined : { ...next, of: record }),
    apply(change) {
      if (!way) return change(record);
      const changed = change(way.value);
      if (changed === way.value) return record;
      setLast(undefined);
      // A change copies all that it lies in, so what is still the same object has not been touched.
      const next = changed === undefined ? changed : without(changed, way.added as Json);
      return jsonEqual(next, record) ? record : next;
    },
  };
}
