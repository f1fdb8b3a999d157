import { humanize, localName } from "../../emit/labels.js";
import { ExactNumber, type JsonNumber, parseNumber } from "../../json/exact-number.js";
import { splitPointer } from "../../json/pointer.js";
import {
  copyJson,
  entriesOf,
  isObject,
  type Json,
  type JsonObject,
  jsonEqual,
  member,
  objectFrom,
  stringsOf,
} from "../../json/value.js";
import { type FormSchema, type Kind, type Member, textOf } from "./form-schema.js";

const EMPTY: Record<string, Json> = { object: {}, array: [], boolean: false, null: null, any: {} };
/** JSON-LD's keywords that only wrap a value. */
const WRAPPERS = ["@list", "@set", "@id"];
const SUMMARY_PARTS = 3;
/** The words for what a thing is called. */
export const NAME_WORDS = /^(name|title|(pref)?label)$/i;

export const isWithin = (pointer: string, outer: string): boolean => `${pointer}/`.startsWith(`${outer}/`);
export const isNumeric = ({ type }: Kind): boolean => type === "number" || type === "integer";

/** With every digit, and `1.0` as it is written: RDF tells that from `1`. */
export function writtenNumber(text: string): JsonNumber {
  const number = parseNumber(text);
  return Number.isInteger(number) && /[.e]/i.test(text) ? new ExactNumber(text) : number;
}

/** The `default` of a free text. It shows what might be entered, and is no data until someone does. */
export function placeholderOf({ type, view, start }: Kind): string | undefined {
  return type === "string" && view.readOnly !== true ? textOf(view.default ?? start) || undefined : undefined;
}

/** A starting value without the placeholders of its fields. JSON-LD's keywords hold no free text. */
export function withoutPlaceholders(form: FormSchema, schema: Json | undefined, value: Json): Json {
  const view = form.kindFor(schema, value)?.view ?? {};
  if (Array.isArray(value)) return value.map((item) => withoutPlaceholders(form, view.items, item));
  const fields = isObject(value) ? form.membersOf(view).filter((it) => it.isShown && it.name !== "@type") : [];
  return fields.reduce((object: Json, it) => {
    const key = keyIn(object, it);
    const inner = member(object, key);
    if (inner === undefined) return object;
    const kind = form.kindFor(it.schema, inner);
    const isPlaceholder = kind && inner === placeholderOf(kind);
    return withMember(object, key, isPlaceholder ? undefined : withoutPlaceholders(form, it.schema, inner));
  }, value);
}

/** A new value of a kind. Missing for one that has to be typed. */
export function startOf(form: FormSchema, kind: Kind): Json | undefined {
  // A tab needs some value to open on, so the schema has "" and 0 for those without a default.
  if (kind.type === "string" || isNumeric(kind))
    return placeholderOf(kind) === undefined ? kind.view.default : undefined;
  const start = copyJson(kind.start ?? kind.choices[0]?.value ?? EMPTY[kind.type] ?? null);
  return form.keep(kind, withoutPlaceholders(form, kind.view, start));
}

/** A copy of an object with one member set, or with `undefined` removed. */
export function withMember(object: Json | undefined, key: string, value: Json | undefined): Json {
  const entries = new Map(isObject(object) ? entriesOf(object) : []);
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return objectFrom(entries);
}

/** A copy of a value with one thing inside it set. */
export function withValueAt(
  value: Json | undefined,
  [key, ...rest]: readonly string[],
  inner: Json | undefined,
): Json | undefined {
  if (key === undefined) return inner;
  const changed = withValueAt(member(value, key), rest, inner);
  return Array.isArray(value) ? value.with(Number(key), changed ?? null) : withMember(value, key, changed);
}

/** The key under which an object has a member. Data from `toFormData` has the look-alike. */
export const keyIn = (object: Json | undefined, { key, name }: Member): string =>
  member(object, key) === undefined ? name : key;

/** The only member of an object that is no more than that member, such as a reference or an ordered list. */
export function wrappedIn(form: FormSchema, kind: Kind, value?: Json): Member | undefined {
  const members = kind.type === "object" ? form.membersOf(kind.view) : [];
  const [only, second] = members.filter(({ isShown }) => isShown);
  const isKnown = (key: string): boolean =>
    key === only?.name || members.some((it) => it.name === key && it.isConstant);
  return only && !second && WRAPPERS.includes(only.name) && Object.keys(value ?? {}).every(isKnown) ? only : undefined;
}

function textsIn(form: FormSchema, schema: Json | undefined, value: Json): string[] {
  const view = form.kindFor(schema, value)?.view ?? {};
  if (Array.isArray(value)) return value.slice(0, SUMMARY_PARTS).flatMap((item) => textsIn(form, view.items, item));
  if (!isObject(value)) return value === "" ? [] : [String(value)];
  // "false" says nothing without its label, and a default was not entered.
  const isTelling = (it: Member, inner = member(value, keyIn(value, it))): boolean =>
    inner !== undefined && inner !== null && typeof inner !== "boolean" && !jsonEqual(inner, it.schema.default);
  const given = form.membersOf(view).filter((it) => it.isShown && isTelling(it));
  const isName = ({ name }: Member): number => Number(NAME_WORDS.test(localName(name)));
  return given
    .toSorted((a, b) => isName(b) - isName(a))
    .slice(0, SUMMARY_PARTS)
    .flatMap((it) => textsIn(form, it.schema, member(value, keyIn(value, it)) as Json).slice(0, 1));
}

/** The first few things that were entered in a value, its name first. */
export function summaryOf(form: FormSchema, schema: Json | undefined, value: Json): string {
  return textsIn(form, schema, value).join(" · ");
}

/** A value as another kind, with as much of what was entered as that kind has room for. */
export function converted(form: FormSchema, schema: Json, value: Json | undefined, to: Kind): Json | undefined {
  const start = startOf(form, to);
  const [text] = value === undefined ? [] : textsIn(form, schema, value);
  if (value === undefined || text === undefined) return start;
  if (to.type === "string") return text;
  if (to.type === "array") return form.kindFor(to.view.items, value) ? [value] : start;
  if (to.type !== "object") return start;
  const fields = form.membersOf(to.view).filter(({ isShown }) => isShown);
  const shared = fields.filter(({ name }) => member(value, name) !== undefined);
  if (shared.length > 0)
    return shared.reduce((it, { name }) => withMember(it, name, member(value, name)), start as Json);
  const room = fields.find((it) => form.kindsOf(it.schema).some(({ type }) => type === "string"));
  return room && typeof value === "string" ? withMember(start, room.name, value) : start;
}

/** `@id` stands in many objects, so its label says whose it is. */
export function labelIn(owner: string, { name, label }: Pick<Member, "name" | "label">): string {
  if (name === "@list" || name === "@set") return owner;
  if (name !== "@id" || label !== "ID") return label;
  return /\b(id|identifier|[ui]r[il])( \d+)?$/i.test(owner) ? owner : `${owner} ID`;
}

/** What the record as a whole is called: after its type, where the schema fixes that. */
export function recordTitleOf(form: FormSchema): string {
  const [type] = stringsOf(form.membersOf(form.root).find(({ name }) => name === "@type")?.schema.default);
  return type === undefined ? "Record" : humanize(type);
}

/** What one item of a list is called. */
export const itemLabel = (list: string, index: number): string => `${list} ${index + 1}`;

interface FieldPlace {
  schema: Json | undefined;
  /** The schema of the kind that draws it. */
  view: JsonObject;
  /** The labels that lead there. */
  trail: string[];
}

export function placeAt(form: FormSchema, record: Json | undefined, pointer: string): FieldPlace {
  const viewOf = (schema: Json | undefined, value: Json | undefined): JsonObject =>
    (value === undefined ? form.kindsOf(schema)[0] : form.kindFor(schema, value))?.view ?? form.resolve(schema);
  const trail: string[] = [];
  let schema: Json | undefined = form.root;
  let [value, view] = [record, viewOf(form.root, record)];
  for (const step of splitPointer(pointer)) {
    const owner = trail.at(-1) ?? recordTitleOf(form);
    const found = form.membersOf(view).find(({ key, name }) => step === name || step === key);
    const label = Array.isArray(value)
      ? itemLabel(owner, Number(step))
      : labelIn(owner, found ?? { name: step, label: humanize(step) });
    // "Creator 2" and "Creator 2 ID" say all that "Creator" did.
    if (Array.isArray(value) || (WRAPPERS.includes(step) && label.startsWith(owner))) trail.pop();
    trail.push(label);
    schema = Array.isArray(value) ? view.items : found?.schema;
    view = viewOf(schema, member(value, step));
    value = member(value, step);
  }
  return { schema, view, trail };
}

export const viewAt = (...place: Parameters<typeof placeAt>): JsonObject => placeAt(...place).view;

/** Such as "Creator 2" and "Name". Empty for the record itself. */
export const trailOf = (...place: Parameters<typeof placeAt>): string[] => placeAt(...place).trail;

export const helpOf = (...schemas: (Json | undefined)[]): string | undefined =>
  schemas.map((schema) => textOf(member(schema, "description"))).find(Boolean);
