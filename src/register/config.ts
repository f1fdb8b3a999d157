import type { ParsedDocument } from "../diagnostics/place.js";
import { splitPointer } from "../json/pointer.js";
import { entriesOf, isObject, member, objectFrom } from "../json/value.js";

const known = new WeakMap<ParsedDocument, { base: ParsedDocument; merged: ParsedDocument }>();

/** The config with each top-level key that the override file has replaced. A place lies in the file that counts. */
export function withOverride(base?: ParsedDocument, override?: ParsedDocument): ParsedDocument | undefined {
  if (!override || override.value === null) return base;
  // Where one of them is no map, that is the fault to report.
  if (!base || base.value === null || !isObject(override.value)) return override;
  if (!isObject(base.value)) return base;
  // A watch tells by the object whether the settings have changed.
  const earlier = known.get(override);
  if (earlier?.base === base) return earlier.merged;
  const authorOf = (pointer: string): ParsedDocument =>
    member(override.value, splitPointer(pointer)[0] ?? "") === undefined ? base : override;
  const merged: ParsedDocument = {
    ...base,
    value: objectFrom([...entriesOf(base.value), ...entriesOf(override.value)]),
    span: (pointer, part) => (authorOf(pointer) === base ? base.span(pointer, part) : undefined),
    place: (pointer, part) => authorOf(pointer).place(pointer, part),
  };
  known.set(override, { base, merged });
  return merged;
}
