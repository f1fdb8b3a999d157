// What follows from an edit, and need not be typed.
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { matches } from "../../form-data/matches.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, member } from "../../json/value.js";
import type { FormSchema, Member } from "../renderers/form-schema.js";
import { viewAt, withMember, withValueAt, wrappedIn } from "../renderers/values.js";
import { withPrefixes } from "./prefixes.js";

/**
 * Where the conformance URIs stand in an object of their own, that object is a catalogue's entry for the record. If it
 * requires exactly one reference, that says what the entry is about, and so follows the record's `@id`.
 */
function withBackReference(form: FormSchema, conformsToPath: readonly string[], before: Json, record: Json): Json {
  const path = conformsToPath.slice(0, -1);
  const entry = valueAt(record, joinPointer("", ...path));
  const [old, id] = [member(before, "@id"), member(record, "@id")];
  const isNew = valueAt(before, joinPointer("", ...path)) === undefined;
  if (path.length === 0 || !isObject(entry) || (old === id && !isNew)) return record;
  const isReference = ({ name, schema, isRequired }: Member): boolean =>
    isRequired &&
    name !== conformsToPath.at(-1) &&
    form.kindsOf(schema).every((kind) => wrappedIn(form, kind)?.name === "@id");
  const [only, second] = form.membersOf(viewAt(form, record, joinPointer("", ...path))).filter(isReference);
  const target = only && member(entry[only.name], "@id");
  if (!only || second || target === id || (target !== undefined && target !== old)) return record;
  const reference = id === undefined ? undefined : withMember(entry[only.name], "@id", id);
  return withValueAt(record, [...path, only.name], reference) as Json;
}

export function withDeclaredPrefixes(form: FormSchema, { prefixes }: FormConfig, record: Json): Json {
  const view = viewAt(form, record, "");
  const rules = member(view.properties, "@context") ?? view.additionalProperties;
  const old = member(record, "@context");
  // A context that is wrong already gets no worse.
  const allows = (context: Json): boolean =>
    matches(context, rules, form.root) || (isObject(old) && !matches(old, rules, form.root));
  return withPrefixes(record, prefixes, allows);
}

export function followEdit(form: FormSchema, config: FormConfig, before: Json, record: Json): Json {
  return withDeclaredPrefixes(form, config, withBackReference(form, config.conformsToPath, before, record));
}
