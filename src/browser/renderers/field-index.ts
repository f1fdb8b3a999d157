import { joinPointer } from "../../json/pointer.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import type { FormSchema, Kind, Member } from "./form-schema.js";
import { helpOf, keyIn, labelIn, recordTitleOf, startOf, withMember } from "./values.js";

const MAX_FIELDS = 30_000;
const MAX_HITS = 12;

/** One level down: into a member of this kind of object, or into an item of this kind of list. */
interface Step {
  kind: Kind;
  member?: Member;
}

/** A field that the form has, or would have once the objects around it are added. */
export interface IndexedField {
  trail: string[];
  route: Step[];
  help: string;
}

/**
 * Every field, the shallow ones first. Under each of the record's own properties, a type is listed once.
 * @param top the record's members that have a field
 */
export function indexFields(form: FormSchema, top: Member[]): IndexedField[] {
  const fields: IndexedField[] = [];
  const queue = [
    { schema: form.root as Json, trail: [] as string[], route: [] as Step[], seen: new Set<JsonObject>() },
  ];
  for (const { schema, trail, route, seen } of queue) {
    const kinds = form.kindsOf(schema);
    for (const kind of fields.length < MAX_FIELDS ? kinds : []) {
      if (seen.has(kind.view)) continue;
      seen.add(kind.view);
      if (kind.type === "array")
        queue.push({ schema: kind.view.items ?? true, trail, route: [...route, { kind }], seen });
      const above = kinds.length > 1 && kind.title !== trail.at(-1) ? [...trail, kind.title] : trail;
      const isTop = route.length === 0;
      for (const it of isTop && top.length > 0 ? top : form.membersOf(kind.view).filter(({ isShown }) => isShown)) {
        const label = labelIn(above.at(-1) ?? recordTitleOf(form), it);
        const isWrapper = it.name === "@list" || it.name === "@set";
        const inner = { trail: isWrapper ? above : [...above, label], route: [...route, { kind, member: it }] };
        if (!isWrapper) fields.push({ ...inner, help: `${it.name} ${helpOf(it.schema) ?? ""}`.toLowerCase() });
        queue.push({ ...inner, schema: it.schema, seen: isTop ? new Set() : seen });
      }
    }
  }
  return fields;
}

/** The fields that have every word: in their label first, then on the way to them, then in their name or help. */
export function searchFields(fields: readonly IndexedField[], query: string): IndexedField[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const hits = (words.length > 0 ? fields : []).flatMap((field) => {
    const [label, way] = [String(field.trail.at(-1)).toLowerCase(), field.trail.join(" ").toLowerCase()];
    const costOf = (word: string): number =>
      [label, way, field.help].map((text, rank) => (text.includes(word) ? rank * 3 : -1)).find((it) => it >= 0) ??
      Number.NaN;
    const cost = words.reduce(
      (sum, word) => sum + costOf(word),
      field.trail.length + (label === words.join(" ") ? 0 : 1),
    );
    return Number.isNaN(cost) ? [] : { field, cost };
  });
  return hits
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MAX_HITS)
    .map(({ field }) => field);
}

/** Adds the objects and rows that lead to a field. It stops at a value of another kind, which it never replaces. */
export function makeWay(
  form: FormSchema,
  schema: Json | undefined,
  value: Json | undefined,
  [step, ...rest]: Step[],
): { value: Json | undefined; pointer: string } {
  const isOfKind = (within: Json | undefined, it: Json, kind?: Kind): boolean =>
    form.kindFor(within, it)?.view === kind?.view;
  if (!step || (value !== undefined && !isOfKind(schema, value, step.kind))) return { value, pointer: "" };
  const holder = value ?? startOf(step.kind);
  const items = Array.isArray(holder) ? holder : [];
  const fitting = items.findIndex((item) => isOfKind(step.kind.view.items, item, rest[0]?.kind));
  const key = step.member ? keyIn(holder, step.member) : String(fitting < 0 ? items.length : fitting);
  const inner = makeWay(form, step.member?.schema ?? step.kind.view.items, member(holder, key), rest);
  const pointer = joinPointer("", key) + inner.pointer;
  if (inner.value === member(holder, key)) return { value: holder, pointer };
  const next = step.member
    ? withMember(holder, key, inner.value)
    : items.toSpliced(Number(key), 1, inner.value as Json);
  return { value: next, pointer };
}
