import { cached } from "../../cache.js";
import { humanize } from "../../emit/labels.js";
import { CONSTANT, REAL_NAME } from "../../form-data/field-names.js";
import { follow, listOf, matches } from "../../form-data/matches.js";
import { entriesOf, hasType, isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";

export interface Choice {
  value: Json;
  title: string;
}

/** One thing that a value may be. A union has several. */
export interface Kind {
  title: string;
  /** A JSON type, "choice" for a list of constants, or "any" where the schema does not say. */
  type: string;
  view: JsonObject;
  /** What a new value begins with. */
  start?: Json;
  /** The constants of a choice, or the suggestions for a text. */
  choices: Choice[];
  /** Whether a value looks like this kind. It need not be valid. */
  holds(value: Json): boolean;
}

/** A property of an object. */
export interface Member {
  /** Its key in the form's schema, which is a look-alike where JSON Forms would misread `name`. */
  key: string;
  name: string;
  label: string;
  schema: JsonObject;
  isRequired: boolean;
  isConstant: boolean;
  /** Whether the schema alone gives it a field. */
  isShown: boolean;
  /** It is an object that declares no properties, which no generated UI schema has a control for. */
  isBare: boolean;
}

/** One object, since what is read of a schema is kept by its identity. */
export const ANYTHING: JsonObject = {};

export const textOf = (value: Json | undefined): string | undefined => (typeof value === "string" ? value : undefined);
const choiceOf = (value: Json): Choice => ({ value, title: String(value) });

function choicesOf(view: JsonObject): Choice[] {
  if (view.const !== undefined) return [choiceOf(view.const)];
  if (view.enum) return listOf(view.enum).map(choiceOf);
  return listOf(view.oneOf).flatMap((option) => {
    const value = member(option, "const");
    return value === undefined ? [] : { value, title: textOf(member(option, "title")) ?? String(value) };
  });
}

function kindOfView(view: JsonObject): Kind {
  const common = { title: textOf(view.title) ?? "", view, start: view.default };
  const choices = choicesOf(view).filter(({ value }) => !isObject(value) && !Array.isArray(value));
  if (choices.length > 0) return { ...common, type: "choice", choices, holds: (value) => matches(value, view) };
  const suggested = listOf(member(member(view.anyOf, "0"), "enum")).map(choiceOf);
  const implied = suggested.length > 0 ? "string" : view.properties ? "object" : view.items ? "array" : "any";
  const type = stringsOf(view.type)[0] ?? implied;
  const holds = (value: Json): boolean => type === "any" || hasType(value, [type === "integer" ? "number" : type]);
  return { ...common, type, choices: suggested, holds };
}

/** A text box is a text box, whatever patterns and code lists its branches have. */
function withOneText(kinds: Kind[]): Kind[] {
  const text = kinds.find(({ type }) => type === "string");
  const isText = ({ type, choices }: Kind): boolean =>
    type === "string" || (type === "choice" && choices.every(({ value }) => typeof value === "string"));
  const texts = kinds.filter(isText);
  if (!text || texts.length < 2) return kinds;
  const joined = { ...kindOfView({ type: "string" }), title: "Text", choices: texts.flatMap((it) => it.choices) };
  return kinds.flatMap((kind) => (kind === text ? joined : isText(kind) ? [] : kind));
}

/** The kinds that objects were made as. A new object may look like several. */
const madeAs = new WeakMap<object, JsonObject>();

/** Reads a form's `schema.json`, which is written for the stock renderers, as kinds of value and their members. */
export class FormSchema {
  private readonly kinds = new WeakMap<JsonObject, Kind[]>();
  private readonly members = new WeakMap<JsonObject, Member[]>();

  constructor(readonly root: JsonObject) {}

  resolve(schema: Json | undefined): JsonObject {
    const target = follow(schema, this.root);
    return isObject(target) ? target : ANYTHING;
  }

  kindsOf(given: Json | undefined): Kind[] {
    const schema = this.resolve(given);
    return cached(this.kinds, schema, () => withOneText(this.readKinds(schema)));
  }

  /** The kind that draws a value. An object that looks like none of the kinds is drawn as the first that is one. */
  kindFor(schema: Json | undefined, value: Json): Kind | undefined {
    const kinds = this.kindsOf(schema);
    const made = isObject(value) ? kinds.find(({ view }) => view === madeAs.get(value)) : undefined;
    if (made) return made;
    const held = kinds.find((kind) => kind.holds(value)) ?? kinds.find(({ type }) => hasType(value, [type]));
    const [meant] = kinds.length > 1 && held ? this.unmarkedKinds(schema, value) : [];
    return meant && !matches(value, held?.view, this.root) ? meant : held;
  }

  /** The constants that a kind requires, such as its `@type`. */
  marksOf({ view }: Kind): Member[] {
    return this.membersOf(view).filter((it) => it.isRequired && it.isConstant);
  }

  /**
   * What an object may be that does not say so: the kinds that know the most of its keys first. Empty where it has
   * the mark of some kind, or where a kind without marks knows as many.
   */
  unmarkedKinds(schema: Json | undefined, value: Json): Kind[] {
    const has = ({ name }: Member): boolean => member(value, name) !== undefined;
    const kinds = isObject(value) ? this.kindsOf(schema).filter(({ type }) => type === "object") : [];
    if (kinds.some((kind) => this.marksOf(kind).some(has))) return [];
    const known = ({ view }: Kind): number => this.membersOf(view).filter(has).length;
    const least = Math.max(0, ...kinds.filter((kind) => this.marksOf(kind).length === 0).map(known));
    return kinds.filter((kind) => known(kind) > least).sort((a, b) => known(b) - known(a));
  }

  /** Has this very object drawn as the kind that it was made as, whatever else it looks like. */
  keep<Value extends Json | undefined>(kind: Kind | undefined, value: Value): Value {
    if (kind && isObject(value)) madeAs.set(value, kind.view);
    return value;
  }

  membersOf(view: JsonObject): Member[] {
    return cached(this.members, view, () => this.readMembers(view));
  }

  /** The stock renderers have no editor for an object that declares no properties, so its schema is kept from them. */
  private bareObjectIn(schema: JsonObject): JsonObject | undefined {
    const rules = schema.if === true && schema.type === undefined ? this.resolve(schema.then) : schema;
    return rules.type === "object" && rules.properties === undefined && rules.const === undefined ? rules : undefined;
  }

  private readKinds(schema: JsonObject): Kind[] {
    const [wrapped] = listOf(schema.allOf);
    if (wrapped) return this.kindsOf(wrapped).map((kind) => ({ ...kind, start: schema.default ?? kind.start }));
    // The tab "None" has no `allOf`, and nor have the options of a drop-down.
    const tabs = listOf(schema.oneOf).filter((tab): tab is JsonObject => member(tab, "allOf") !== undefined);
    if (tabs.length === 0) return [kindOfView(this.bareObjectIn(schema) ?? schema)];
    return tabs.flatMap((tab) => {
      const view = member(tab.allOf, "0");
      const kinds = this.kindsOf(view);
      // "More…" holds the tabs that did not fit in a row.
      if (kinds.length !== 1) return kinds;
      const title = String(tab.title).replace(`${schema.title}: `, "");
      // In a tab's own `definitions`, its reference leads to a test of what a value looks like.
      return { ...(kinds[0] as Kind), title, start: tab.default, holds: (value) => matches(value, view, tab) };
    });
  }

  private readMembers(view: JsonObject): Member[] {
    const required = stringsOf(view.required);
    const declared = [view.properties, member(view.else, "properties")].filter(isObject).flatMap(entriesOf);
    const members = declared.map(([key, given]): Member => {
      const schema = this.resolve(given);
      const name = textOf(schema[REAL_NAME]) ?? key;
      const isConstant = schema[CONSTANT] === true;
      const hasField = schema.title !== undefined || schema.type !== undefined;
      const isBare = this.bareObjectIn(schema) !== undefined;
      const label = textOf(schema.title) ?? humanize(name);
      const isShown = !isConstant && (isBare ? name !== "@context" : hasField);
      return { key, name, label, schema, isRequired: required.includes(name), isConstant, isShown, isBare };
    });
    return members.filter(({ key, name }) => key !== name || !members.some((it) => it.name === key && it.key !== key));
  }
}
