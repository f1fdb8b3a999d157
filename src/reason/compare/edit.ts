import type { Place } from "../../diagnostics/place.js";
import { splitPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { type Json, jsonEqual } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";

/**
 * What an edit does at its own place. `additive` declares a new optional property; `unchecked` concerns a keyword that
 * no verdict depends on, such as `format`; `indirect` lies in a condition, or has no effect alone.
 */
export type Effect = "stricter" | "additive" | "looser" | "indirect" | "unchecked";

/** One difference between two versions of a schema. It is the same object for every entry that reaches it. */
export interface Edit {
  message: string;
  effect: Effect;
  before: Place;
  after: Place;
}

const LONGEST_VALUE = 160;
const MOST_VALUES = 5;

export function quoted(value: Json): string {
  const text = typeof value === "string" ? value : previewJson(value, LONGEST_VALUE);
  return `\`${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}\``;
}

function listed(values: Json[]): string {
  const more = values.length > MOST_VALUES ? ` and ${values.length - MOST_VALUES} more` : "";
  return values.slice(0, MOST_VALUES).map(quoted).join(", ") + more;
}

/** What a schema describes, by where it is written. */
export function subjectOf({ origin }: SchemaNode): string {
  const tokens = splitPointer(origin.pointer);
  let subject = "the value";
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as string;
    if (/^(properties|patternProperties|\$defs|definitions)$/.test(token)) subject = quoted(tokens[++index] ?? "");
    else if (/^(items|prefixItems|additionalItems)$/.test(token)) subject = `an item of ${subject}`;
    else if (token === "contains") subject = `the item that ${subject} must contain`;
    else if (token === "additionalProperties") subject = `a further property of ${subject}`;
    else if (token === "propertyNames") subject = `a property name of ${subject}`;
  }
  return subject;
}

/** A few words that tell a subschema from its neighbours. */
export function sketchOf(node: SchemaNode): string {
  const { core } = node;
  if (core.has("const")) return quoted(core.data("const") as Json);
  if (core.has("enum")) return `one of ${listed(core.data("enum") as Json[])}`;
  if (core !== node)
    return quoted(splitPointer(core.origin.pointer).at(-1) ?? core.origin.document.file.split("/").slice(-2).join("/"));
  if (core.has("required")) return `an object with ${listed(core.data("required") as Json[])}`;
  return core.has("type") ? `a value of type ${listed([core.data("type") as Json].flat())}` : "a further schema";
}

/** For a keyword that holds data. Each side has the values of all parts that state it. */
export function describeValues(subject: string, keyword: string, before: Json[], after: Json[]): string {
  const [old, now] = [before, after].map((values) => (/^(enum|type)$/.test(keyword) ? values.flat() : values)) as [
    Json[],
    Json[],
  ];
  const isChoice = /^(enum|const|type)$/.test(keyword);
  const of = keyword === "type" ? "of type " : "";
  if (old.length === 0 && isChoice)
    return `${subject} must now be ${of}${now.length > 1 && !of ? "one of " : ""}${listed(now)}`;
  if (old.length === 0) return `${subject} now has ${keyword} ${listed(now)}`;
  if (now.length === 0) return `${subject} no longer ${isChoice ? `has to be ${of}` : `has ${keyword} `}${listed(old)}`;
  if (!isChoice) return `the ${keyword} of ${subject} is now ${listed(now)}, and was ${listed(old)}`;
  const only = (some: Json[], others: Json[]): Json[] =>
    some.filter((it) => !others.some((other) => jsonEqual(it, other)));
  const [gone, come] = [only(old, now), only(now, old)];
  if (gone.length === old.length) return `${subject} must now be ${of}${listed(now)}, and no longer ${listed(old)}`;
  const halves = [
    gone.length > 0 && `no longer be ${of}${listed(gone)}`,
    come.length > 0 && `now be ${of}${listed(come)}`,
  ];
  const said = halves.filter(Boolean).join(", and may ");
  return said ? `${subject} may ${said}` : `the ${keyword} of ${subject} has changed`;
}
