import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../instance/sketch.js";
import type { Path } from "./trace.js";

type Words = Pick<Diagnostic, "code" | "message" | "hint">;

const REFUSED = "; other JSON-LD processors refuse this document";

const dropped = (what: string, hint?: string): Words => ({
  code: "jsonld-dropped",
  message: `JSON-LD drops ${what}`,
  hint,
});
const nonstandard = (message: string, hint?: string): Words => ({ code: "jsonld-nonstandard", message, hint });
const spaceHint = (iri: string): string | undefined =>
  /^"\s|\s"$/.test(iri)
    ? "remove the space at its end or start"
    : iri.includes(" ")
      ? "write a space as %20"
      : undefined;

/** Each takes the key or the value at fault, in quotes. */
const WORDS = {
  key: (key) => dropped(`the key ${key}: no context gives it an IRI`, "no shape sees what it holds"),
  keyword: (key) => dropped(`the key ${key}: it means nothing here`, "no shape sees what it holds"),
  iri: (iri) => dropped(`the triples with ${iri}, which is no IRI`, spaceHint(iri)),
  predicate: (key) => dropped(`the key ${key}: what the context makes of it is no IRI`, "no shape sees what it holds"),
  node: (id) => dropped(`the node ${id} and all that it holds: its @id is no IRI`, spaceHint(id)),
  floating: () => dropped("a value that belongs to no property"),
  direction: (key) => dropped(`the key ${key}: a graph has no direction of writing`),
  language: (tag) => dropped(`the text in ${tag}, which is no language tag`, 'a tag looks like "en" or "en-GB"'),

  nest: (key) => dropped(`a value of ${key}: only an object of properties can stand under a @nest term${REFUSED}`),
  id: (key) => dropped(`the value of ${key}: an @id should be a string${REFUSED}`),
  "second-id": (key) => dropped(`the value of ${key}: this node has another @id already${REFUSED}`),
  "beside-value": (key) => dropped(`the key ${key}: it does not fit the @value beside it${REFUSED}`),
  "beside-list": (key) => dropped(`the key ${key}: it stands beside a @list or a @set${REFUSED}`),
  datatype: (type) => dropped(`the datatype ${type}, which is no IRI${REFUSED}`),
  "tagged-type": (type) => dropped(`the datatype ${type}: the value has a language too${REFUSED}`),
  "tagged-other": (tag) => dropped(`the language ${tag}: only a string can have one${REFUSED}`),
  reverse: (key) => dropped(`a value of ${key}: a @reverse property cannot hold a literal${REFUSED}`),
  "reverse-map": (key) => dropped(`the key ${key}: @reverse should hold a map of properties${REFUSED}`),
  included: () => dropped(`a value of @included, which can only hold nodes${REFUSED}`),
  "map-key": (key) => dropped(`the key ${key} of a map: it says something of a node, and holds a literal${REFUSED}`),

  null: (key) => nonstandard(`the null of ${key} is read as nothing${REFUSED}`),
  "inner-list": (key) => nonstandard(`the list inside the list of ${key} is read as its items${REFUSED}`),
  "id-as-text": (key) => nonstandard(`the value of ${key} is an @id but no string, and is read as text${REFUSED}`),
  "repeated-id": (key) => nonstandard(`${key} repeats the @id of its node, and is passed over${REFUSED}`),
  "repeated-keyword": (key) =>
    nonstandard(`${key} is a second key for one keyword: a node takes both, and a value the first${REFUSED}`),
  type: (key) => nonstandard(`a value of ${key} is no string, and is read as a literal${REFUSED}`),
  index: (key) => nonstandard(`the value of ${key} is no string, and is ignored${REFUSED}`),
  "list-of-one": (key) => nonstandard(`the list in ${key} is read as its one item${REFUSED}`),
  "language-map": (tag) => nonstandard(`a value under ${tag} is no string, and is read with no language${REFUSED}`),
  "reverse-list": (key) => nonstandard(`${key} is a @reverse property, so its list is read as a subject${REFUSED}`),

  "iri-character": (iri) =>
    nonstandard(
      `${iri} gives an IRI with a character that cannot stand there, and is kept; other JSON-LD processors may drop it`,
      'percent-encode a second # and each of < > " { } | ^ ` \\',
    ),
  "iri-space": (iri) =>
    nonstandard(`${iri} is no IRI, and is kept; other JSON-LD processors drop its triples`, spaceHint(iri)),
  "language-spelling": (tag) =>
    nonstandard(
      `${tag} is no language tag, and is kept; other JSON-LD processors may drop the text`,
      'a tag looks like "en" or "en-GB"',
    ),
  "plain-number": (type) =>
    nonstandard(
      `a fraction of the datatype ${type} is read as written, like 9.9; other JSON-LD processors make that 9.9E0`,
      "as a string it is the same for all",
    ),
} satisfies Record<string, (what: string) => Words>;

/** What a document says and its RDF does not, or what other processors read differently or not at all. */
export interface DocumentFlaw {
  kind: keyof typeof WORDS;
  /** The key, or the value. */
  what: string;
  path: Path;
}

export const wordsFor = ({ kind, what }: DocumentFlaw): Words => WORDS[kind](quoted(what));
