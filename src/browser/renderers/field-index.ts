import { joinPointer } from "../../json/pointer.js";
import { type Json, type JsonObject, member } from "../../json/value.js";
import type { FormSchema, Kind, Member } from "./form-schema.js";
import type { Way } from "./use-preview.js";
import { helpOf, keyIn, labelIn, recordTitleOf, startOf, withMember } from "./values.js";

const MAX_FIELDS = 30_000;

/** One level down: into a member of this kind of object, or into an item of this kind of list. */
export interface Step {
  kind: Kind;
  member?: Member;
}

/** A field that the form has, or would have once the objects around it are added. */
export interface IndexedField {
  trail: string[];
  route: Step[];
  /** The position in the form of the record's own property that it lies in. */
  place: number;
  /** Its name in the record, and its descriptions. */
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
        const helps = [it.schema, ...form.kindsOf(it.schema).map(({ view }) => view)].map((view) => helpOf(view));
        const place = top.indexOf(inner.route[0]?.member as Member);
        if (!isWrapper) fields.push({ ...inner, place, help: [it.name, ...new Set(helps)].join(" ") });
        queue.push({ ...inner, schema: it.schema, seen: isTop ? new Set() : seen });
      }
    }
  }
  return fields;
}

/** A value with the objects and rows that lead to a field. It stops at a value of another kind, which it never replaces. */
export function makeWay(
  form: FormSchema,
  schema: Json | undefined,
  value: Json | undefined,
  [step, ...rest]: Step[],
): Way & { pointer: string } {
  const isOfKind = (within: Json | undefined, it: Json, kind?: Kind): boolean =>
    form.kindFor(within, it)?.view === kind?.view;
  if (!step || (value !== undefined && !isOfKind(schema, value, step.kind))) return { value, pointer: "" };
  const holder = value ?? startOf(form, step.kind);
  const items = Array.isArray(holder) ? holder : [];
  const fitting = items.findIndex((item) => isOfKind(step.kind.view.items, item, rest[0]?.kind));
  const key = step.member ? keyIn(holder, step.member) : String(fitting < 0 ? items.length : fitting);
  const inner = makeWay(form, step.member?.schema ?? step.kind.view.items, member(holder, key), rest);
  const pointer = joinPointer("", key) + inner.pointer;
  if (inner.value === member(holder, key))
    return { value: holder, pointer, added: value === undefined ? holder : undefined };
  const next = step.member
    ? withMember(holder, key, inner.value)
    : items.toSpliced(Number(key), 1, inner.value as Json);
  return { value: form.keep(step.kind, next), pointer, added: value === undefined ? next : inner.added };
}
