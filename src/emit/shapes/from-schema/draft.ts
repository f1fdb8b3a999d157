/** A shape while it is being written, and the ways to combine two. */

/** An IRI, Turtle as it is to be written, a shape in brackets, or a list. */
export type Value = { iri: string } | string | Draft | Value[];
export type Entry = [keyword: string, value: Value];

export interface Draft {
  entries: Entry[];
  /** What it asks, for a message: "text of at most 5 characters". */
  words: string;
  /** Of a choice: the words for each option. */
  phrases?: string[];
  /** A node that fits has one of these classes, unless it gives no triple at all. */
  classes?: string[];
}

/** A shape with a name of its own in the file. One that the schema does not call for has a comment. */
export interface Named {
  name: string;
  shape: Draft;
  comment?: string;
}

export const ANYTHING: Draft = { entries: [], words: "" };
/** For a schema that leaves no value. */
export const NOTHING: Draft = { entries: [["in", []]], words: "no value", classes: [] };

/** A message names so many. */
const MAX_OPTIONS = 6;
/** A shape may have each of the other keywords only once. */
const REPEATABLE = /^(class|node|property|or|not|hasValue)$/;

export const draft = (words: string, ...entries: Entry[]): Draft => ({ entries, words });
export const isEmpty = ({ entries }: Draft): boolean => entries.length === 0;
/** With the spaces that a reader could not tell apart as escapes. */
export const quoted = (text: string): string =>
  JSON.stringify(text.replace(/\p{Cs}/gu, "\ufffd")).replace(
    /[^\S ]/g,
    (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const distinctBy = <T>(items: T[], keyOf: (item: T) => unknown): T[] => [
  ...new Map(items.map((it) => [JSON.stringify(keyOf(it)), it])).values(),
];

export function allOf(drafts: Draft[]): Draft {
  if (drafts.includes(NOTHING)) return NOTHING;
  const [only, second] = drafts.filter((it) => !isEmpty(it));
  if (only && !second) return only;
  const entries: Entry[] = [];
  for (const entry of distinctBy(
    drafts.flatMap((it) => it.entries),
    (it) => it,
  )) {
    const isSecond = !REPEATABLE.test(entry[0]) && entries.some(([keyword]) => keyword === entry[0]);
    entries.push(isSecond ? ["node", draft("", entry)] : entry);
  }
  const words = [...new Set(drafts.map((it) => it.words).filter(Boolean))].join(", ");
  const classes = drafts.flatMap((it) => (it.classes ? [it.classes] : [])).sort((a, b) => a.length - b.length)[0];
  return { entries, words, classes };
}

/** A shape that only names another is written as that name. */
export function asValue(shape: Draft): Value {
  const [[keyword, value] = [], second] = shape.entries;
  return !second && (keyword === "node" || keyword === "property") ? (value as Value) : shape;
}

export function anyOf(drafts: Draft[]): Draft {
  const options = distinctBy(
    drafts.filter((it) => it !== NOTHING),
    (it) => it.entries,
  );
  if (options.length < 2) return options[0] ?? NOTHING;
  const isClassed = options.every((it) => it.classes);
  const classes = isClassed ? [...new Set(options.flatMap((it) => it.classes ?? []))] : undefined;
  if (options.some(isEmpty)) return ANYTHING;
  const members = options.flatMap((it): Value[] => {
    const [[keyword, inner] = [], second] = it.entries;
    return keyword === "or" && !second ? (inner as Value[]) : [asValue(it)];
  });
  const phrases = [...new Set(options.flatMap((it) => it.phrases ?? (it.words || "another value")))];
  const words =
    phrases.length > MAX_OPTIONS
      ? `${phrases.slice(0, MAX_OPTIONS).join(", ")} or another`
      : phrases.join(phrases.some((it) => it.includes(",")) ? "; or " : " or ");
  return { entries: [["or", distinctBy(members, (it) => it)]], words, phrases, classes };
}

/** The shape with its words as its message, as a part of another. */
export function explained(keyword: "node" | "property", shape: Draft, message: string, words = ""): Draft {
  const entry: Entry = [keyword, draft("", ...shape.entries, ["message", quoted(message)])];
  if (keyword === "property") return { entries: [entry], words };
  return shape === NOTHING ? shape : { entries: [entry], words, classes: shape.classes };
}

export const propertyShape = (path: Value, { entries, words }: Draft): Draft =>
  draft(words, ["property", draft("", ["path", path], ...entries)]);

export const inverse = (step: Value): Draft => draft("", ["inversePath", step]);

/** A SPARQL query as a literal of several lines. */
export const query = (prefixes: string, head: string, lines: string[]): string =>
  ['"""', prefixes, head, ...lines.map((it) => `    ${it}`), '}"""'].filter(Boolean).join("\n");

const partsOf = (value: Value): Value[] =>
  typeof value === "string" || "iri" in value ? [] : Array.isArray(value) ? value : value.entries.map(([, it]) => it);

/** A value, and all that stands in it. */
export const valuesIn = (value: Value): Value[] => [value, ...partsOf(value).flatMap(valuesIn)];

/** A copy in which one name stands for another. */
export function replaced(value: Value, from: string, to: string): Value {
  if (typeof value === "string" || "iri" in value) return value === from ? to : value;
  if (Array.isArray(value)) return value.map((it) => replaced(it, from, to));
  return { ...value, entries: value.entries.map(([keyword, it]) => [keyword, replaced(it, from, to)]) };
}
