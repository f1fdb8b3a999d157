import type { Place } from "../../diagnostics/place.js";
import { nameOfType } from "../../instance/sketch.js";
import { splitPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { type Json, jsonEqual, stringsOf } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { basesOf, branchesOf, childrenOf } from "../../schema/query/in-place.js";
import { constraintsOf } from "../../schema/same-schema.js";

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
  renamed?: { from: string; to: string };
  /** Of a new property: what it has to be. */
  demand?: string;
}

const LONGEST_VALUE = 160;
const MAX_VALUES = 5;
const MAX_DEPTH = 2;
const TOP = "the value";
const WRAPPERS = {
  contains: "an array that holds ",
  items: "an array whose items are ",
  not: "anything but ",
  if: "a value with a condition for ",
};

/** What a keyword asks for, after "must" or "had to". */
const DEMANDS: Record<string, string> = {
  minimum: "be at least %",
  maximum: "be at most %",
  exclusiveMinimum: "be more than %",
  exclusiveMaximum: "be less than %",
  multipleOf: "be a multiple of %",
  minLength: "have at least % characters",
  maxLength: "have at most % characters",
  minItems: "have at least % items",
  maxItems: "have at most % items",
  minProperties: "have at least % properties",
  maxProperties: "have at most % properties",
  pattern: "match %",
  minContains: "have at least % items of the kind that it must contain",
  maxContains: "have at most % items of the kind that it must contain",
};

export function quoted(value: Json): string {
  const text = typeof value === "string" ? value : previewJson(value, LONGEST_VALUE);
  return `\`${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}\``;
}

function listed(values: Json[]): string {
  const more = values.length > MAX_VALUES ? ` and ${values.length - MAX_VALUES} more` : "";
  return values.slice(0, MAX_VALUES).map(quoted).join(", ") + more;
}

function either(phrases: string[]): string {
  const shown = [...new Set(phrases)];
  const more = shown.length > MAX_VALUES ? [`${shown.length - MAX_VALUES} more`] : [];
  return [...shown.slice(0, MAX_VALUES), ...more].join(" or ");
}

function typesOf(types: Json[]): string {
  return either(stringsOf(types).map(nameOfType));
}

/** The top of a block's schema goes by the block's folder, since a change may reach it through many others. */
function topOf({ origin }: SchemaNode): string {
  const [, folder] = /([^/]+)\/schema\.(?:yaml|json)$/.exec(origin.document.file) ?? [];
  return folder && !folder.startsWith(".") ? `a record of ${quoted(folder)}` : TOP;
}

/** What a schema describes, by where it is written. */
export function subjectOf(node: SchemaNode): string {
  const tokens = splitPointer(node.origin.pointer);
  let subject = topOf(node);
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

/** Such as " in `address`", after a property's name. Nothing at the top of a file. */
export function ownerOf(node: SchemaNode, preposition: string): string {
  const subject = subjectOf(node);
  return subject === topOf(node) ? "" : ` ${preposition} ${subject}`;
}

/** Keeps "a and b or c" from being read in two ways. */
function bracketed(phrase: string, joint: "and" | "or"): string {
  return phrase.replace(/`[^`]*`|\(.*\)|and \d+ more/g, "").includes(` ${joint} `) ? `(${phrase})` : phrase;
}

/** With the items of an array, which is where a list's demands usually are. */
export function demandOf(node: SchemaNode): string {
  const items = node.core === node ? node.child("items") : undefined;
  return items ? WRAPPERS.items + sketchOf(items) : sketchOf(node);
}

export function sketchOfAny(branches: readonly SchemaNode[], depth = 0): string {
  const sketches = branches.map((it) => bracketed(sketchOf(it, depth), "and"));
  const [head] = /^an object with /.exec(sketches[0] ?? "") ?? [];
  const isAlike = head !== undefined && sketches.every((it) => it.startsWith(head) && !it.includes(", "));
  return isAlike ? head + either(sketches.map((it) => it.slice(head.length))) : either(sketches);
}

/** A few words that tell a subschema from its neighbours. */
export function sketchOf(node: SchemaNode, depth = 0): string {
  const { core } = node;
  if (core.always !== undefined) return core.always ? "anything" : "nothing";
  if (core.has("const")) return quoted(core.data("const") as Json);
  if (core.has("enum")) return `one of ${listed(core.data("enum") as Json[])}`;
  if (core !== node)
    return quoted(splitPointer(core.origin.pointer).at(-1) ?? core.origin.document.file.split("/").slice(-2).join("/"));
  const tag = [...core.members("properties")].find(([, it]) => it.core.has("const"));
  if (tag) return `an object whose ${quoted(tag[0])} is ${sketchOf(tag[1], depth + 1)}`;
  if (core.has("required")) return `an object with ${listed(core.data("required") as Json[])}`;
  if (core.has("type")) return typesOf([core.data("type") as Json].flat());
  if (core.has("pattern")) return `a match for ${quoted(core.data("pattern") as Json)}`;
  return sketchOfParts(core, depth + 1);
}

/** For a subschema that has no type, no constant and no name. */
function sketchOfParts(node: SchemaNode, depth: number): string {
  const keywords = constraintsOf(node);
  const inner = (schemas: readonly SchemaNode[]): string[] => [...new Set(schemas.map((it) => sketchOf(it, depth)))];
  if (keywords.length === 0) return "anything";
  if (depth <= MAX_DEPTH) {
    if (basesOf(node).length > 0)
      return inner(basesOf(node))
        .slice(0, MAX_VALUES)
        .map((it, _, all) => (all.length > 1 ? bracketed(it, "or") : it))
        .join(" and ");
    if (branchesOf(node).length > 0) return sketchOfAny(branchesOf(node), depth);
    const [first, ...others] = node.members("properties");
    if (first && others.length === 0) return `an object whose ${quoted(first[0])} is ${sketchOf(first[1], depth)}`;
    for (const [keyword, words] of Object.entries(WRAPPERS))
      if (node.child(keyword)) return words + inner(childrenOf([node], keyword));
  }
  if (node.has("properties")) return `an object that may have ${listed([...node.members("properties").keys()])}`;
  const rules = keywords.map((it) =>
    keywordOf(it).holds === "data" ? `${it}: ${previewJson(node.data(it) as Json, 40)}` : it,
  );
  return `a value with ${listed(rules)}`;
}

/** For a keyword that holds data. Each side has the values of all parts that state it. */
export function describeValues(subject: string, keyword: string, before: Json[], after: Json[]): string {
  const [old, now] = [before, after].map((values) => (/^(enum|type)$/.test(keyword) ? values.flat() : values)) as [
    Json[],
    Json[],
  ];
  if (/^(enum|const|type)$/.test(keyword)) return describeOptions(subject, keyword, old, now);
  // Of several bounds that apply together, only one counts.
  const tightest = (values: Json[]): string => {
    const ascending = values.toSorted((a, b) => Number(a) - Number(b));
    return keyword === "multipleOf" ? values.join(" and ") : String(ascending.at(/min/i.test(keyword) ? -1 : 0));
  };
  const demand = (values: Json[]): string =>
    (DEMANDS[keyword] as string)
      .replace("%", () => (keyword === "pattern" ? listed(values) : tightest(values)))
      .replace(/(?<=^have at \w+ 1 )\w+/, (plural) => plural.replace(/ies$/, "y").replace(/s$/, ""));
  if (Object.hasOwn(DEMANDS, keyword)) {
    if (now.length === 0) return `${subject} no longer has to ${demand(old)}`;
    return `${subject} must now ${demand(now)}${old.length > 0 ? `, and had to ${demand(old)}` : ""}`;
  }
  if (keyword === "uniqueItems") return `${subject} may ${now.includes(true) ? "no longer" : "now"} hold an item twice`;
  if (old.length === 0) return `${subject} now has ${keyword} ${listed(now)}`;
  if (now.length === 0) return `${subject} no longer has ${keyword} ${listed(old)}`;
  return `the ${keyword} of ${subject} is now ${listed(now)}, and was ${listed(old)}`;
}

function describeOptions(subject: string, keyword: string, old: Json[], now: Json[]): string {
  const said = (values: Json[]): string => (keyword === "type" ? typesOf(values) : either(values.map(quoted)));
  if (old.length === 0) return `${subject} must now be ${said(now)}`;
  if (now.length === 0) return `${subject} no longer has to be ${said(old)}`;
  const only = (some: Json[], others: Json[]): Json[] =>
    some.filter((it) => !others.some((other) => jsonEqual(it, other)));
  const [gone, come] = [only(old, now), only(now, old)];
  if (gone.length === old.length) return `${subject} must now be ${said(now)}, and had to be ${said(old)}`;
  const halves = [gone.length > 0 && `no longer be ${said(gone)}`, come.length > 0 && `now be ${said(come)}`];
  const changes = halves.filter(Boolean).join(", and may ");
  return changes ? `${subject} may ${changes}` : `${subject} must now be ${said(now)}, which is stated in another way`;
}
