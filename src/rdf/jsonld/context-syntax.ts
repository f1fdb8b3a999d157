import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { listed, quoted } from "../../instance/sketch.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom, stringsOf } from "../../json/value.js";
import { type ContextFlaw, type Home, setHome, within } from "./context-flaws.js";
import { CONTEXT_KEYWORDS, isKeyword, isReserved } from "./keywords.js";

type Expectation = [words: string, fits: (value: Json) => boolean];

const CONTAINERS = ["@list", "@set", "@index", "@language", "@id", "@type", "@graph"];
const COERCIONS = ["@id", "@vocab", "@json", "@none"];

const isName = (value: Json): value is string => typeof value === "string" && !isReserved(value);
const BOOLEAN: Expectation = ["true or false", (it) => typeof it === "boolean"];
const TEXT_OR_NULL: Expectation = ["a string or null", (it) => it === null || typeof it === "string"];
const DIRECTION: Expectation = ['"ltr", "rtl" or null', (it) => it === null || it === "ltr" || it === "rtl"];

const OF_CONTEXT = new Map<string, Expectation>([
  ["@base", TEXT_OR_NULL],
  ["@direction", DIRECTION],
  ["@import", ["one address", (it) => typeof it === "string"]],
  ["@language", TEXT_OR_NULL],
  ["@propagate", BOOLEAN],
  ["@protected", BOOLEAN],
  ["@version", ["the number 1.1", (it) => it === 1.1]],
  ["@vocab", ["an IRI or null", (it) => it === null || isName(it)]],
]);

const OF_TERM = new Map<string, Expectation>([
  ["@container", [listed(CONTAINERS), (it) => it === null || [it].flat().every(isContainer)]],
  ["@direction", DIRECTION],
  ["@id", TEXT_OR_NULL],
  ["@index", ["the name of a property", isName]],
  ["@language", TEXT_OR_NULL],
  ["@nest", ["@nest or a term for it", (it) => it === "@nest" || isName(it)]],
  ["@prefix", BOOLEAN],
  ["@protected", BOOLEAN],
  ["@reverse", ["an IRI", (it) => typeof it === "string" && !isKeyword(it)]],
  ["@type", [listed(["the IRI of a datatype", ...COERCIONS]), isCoercion]],
]);

function isContainer(value: Json): boolean {
  return CONTAINERS.includes(value as string);
}

function isCoercion(value: Json): boolean {
  return COERCIONS.includes(value as string) || (isName(value) && !value.startsWith("_:"));
}

function isOneContainer(container: string[]): boolean {
  const kinds = [...new Set(container)].filter((it) => it !== "@set");
  if (kinds.includes("@list")) return container.length === 1;
  return kinds.length < 2 || ["@graph,@id", "@graph,@index"].includes(kinds.sort().join());
}

/** Keywords of a definition that are each fine, and do not go together: the one at fault, the cause and the reading. */
function clashIn(name: string, definition: JsonObject): [keyword: string, words: string] | undefined {
  const { "@id": id, "@reverse": reverse, "@type": type = "@id", "@prefix": prefix } = definition;
  const container = stringsOf(definition["@container"]);
  if (!isOneContainer(container))
    return ["@container", `is ${listed(container, "and")} at once, and is read as the first that fits the value`];
  if (reverse !== undefined && id !== undefined) return ["@id", "stands beside a @reverse, and is ignored"];
  if (reverse !== undefined && "@nest" in definition) return ["@nest", "stands beside a @reverse, and is kept"];
  if (reverse !== undefined && container.some((it) => it !== "@set" && it !== "@index"))
    return ["@container", "should be @set or @index beside a @reverse, and is read as written"];
  if ("@index" in definition && !container.includes("@index"))
    return ["@index", 'needs "@container": "@index", and is ignored'];
  if (container.includes("@type") && type !== "@id" && type !== "@vocab")
    return ["@type", "should be @id or @vocab in a map of types, and is read as written"];
  if (id === "@context") return ["@id", "cannot be @context, so what the key holds is ignored"];
  if (prefix === true && isKeyword(String(id))) return ["@prefix", "cannot make a prefix of a keyword, and is ignored"];
  if (prefix !== undefined && /[:/]/.test(name))
    return ["@prefix", "is not for a name with a colon or a slash, and has no effect"];
  return undefined;
}

/** Checks what can be told from a context alone, and leaves out what has no reading. */
export class ContextSyntax {
  readonly flaws: ContextFlaw[] = [];

  /** A context as a list, with absolute addresses. */
  parts(value: Json, home: Home): Json[] {
    if (Array.isArray(value) && value.some(Array.isArray))
      this.flaws.push({ message: "a list inside a list of contexts is read as its items", home });
    if (Array.isArray(value)) return value.flatMap((it, index) => this.parts(it, within(home, index)));
    if (!isObject(value)) return [absolute(value, home)];
    if (Object.hasOwn(value, "@context")) {
      const inner = within(home, "@context");
      this.flaws.push({ message: 'a "@context" stands inside a context, and is read in its place', home: inner });
      return this.parts(value["@context"] as Json, inner);
    }
    const entries: [string, Json][] = [];
    for (const [name, written] of entriesOf(value)) {
      const isPlain = typeof written === "string" && written[0] !== "@" && name[0] !== "@" && name !== "";
      const usable = isPlain ? written : this.entry(name, written, within(home, name));
      if (usable !== undefined) entries.push([name, usable]);
    }
    const terms = objectFrom(entries);
    setHome(terms, home);
    return [terms];
  }

  private leaveOut(message: string, home: Home, more?: Partial<ContextFlaw>): undefined {
    this.flaws.push({ message, home, ...more });
  }

  private entry(name: string, value: Json, home: Home): Json | undefined {
    if (!isReserved(name)) return this.term(name, value, home);
    const [words, fits] = OF_CONTEXT.get(name) ?? [];
    if (fits?.(value)) return name === "@import" ? absolute(value, home) : value;
    if (fits) return this.leaveOut(`"${name}" is ignored: expected ${words}, found ${previewJson(value, 60)}`, home);
    if (name === "@type" && isTypeSetting(value)) return value;
    if (isKeyword(name)) return this.leaveOut(`the keyword "${name}" cannot be defined, so this is ignored`, home);
    const hint = didYouMean(nearest(name, CONTEXT_KEYWORDS));
    return this.leaveOut(`${quoted(name)} is ignored: it only looks like a keyword`, home, { hint, isAccepted: true });
  }

  private term(name: string, value: Json, home: Home): Json | undefined {
    const term = `the term ${quoted(name)}`;
    if (name === "") this.flaws.push({ message: "a term has the empty name, and is kept", home });
    const iri = isObject(value) ? (value["@reverse"] ?? value["@id"]) : value;
    if (typeof iri === "string" && isReserved(iri) && !isKeyword(iri))
      return this.leaveOut(`${term} is left out: ${quoted(iri)} only looks like a keyword`, home, { isAccepted: true });
    if (value === "@context")
      this.flaws.push({ message: `${term} cannot stand for @context, so what it holds is ignored`, home });
    if (value === null || typeof value === "string") return value;
    const keys = isObject(value) ? Object.keys(value) : undefined;
    if (!keys || (keys.length > 0 && !keys.some((key) => key.startsWith("@")))) {
      const found = previewJson(value, 60);
      return this.leaveOut(`${term} is left out: expected an IRI or a map of @-keywords, found ${found}`, home);
    }
    const definition = objectFrom(
      entriesOf(value as JsonObject).flatMap(([key, written]): [string, Json][] => {
        const usable = this.keyword(term, key, written, within(home, key));
        return usable === undefined ? [] : [[key, usable]];
      }),
    );
    const [keyword, words] = clashIn(name, definition) ?? [];
    if (keyword) this.flaws.push({ message: `the "${keyword}" of ${term} ${words}`, home: within(home, keyword) });
    return definition;
  }

  /** As in rdflib, a key at fault is passed over and the term stays. */
  private keyword(term: string, key: string, value: Json, home: Home): Json | undefined {
    const ignored = `the ${quoted(key)} of ${term} is ignored`;
    if (key === "@context") {
      const parts = this.parts(value, home);
      const usable = parts.filter((it) => it === null || typeof it === "string" || isObject(it));
      if (usable.length < parts.length) this.leaveOut(`a part of ${ignored}: expected a map, an address or null`, home);
      return usable;
    }
    const [words, fits] = OF_TERM.get(key) ?? [];
    if (fits?.(value)) return value;
    if (!fits) {
      const hint = didYouMean(nearest(key, [...OF_TERM.keys(), "@context"]));
      return this.leaveOut(`${ignored}: a definition has no such keyword`, home, { hint });
    }
    const cause = `expected ${words}, found ${previewJson(value, 60)}`;
    if (key === "@id") {
      this.flaws.push({ message: `the "@id" of ${term} is read as null, which drops the key: ${cause}`, home });
      return null;
    }
    const choices = key === "@container" ? CONTAINERS : key === "@type" ? COERCIONS : [];
    const [stray = ""] = stringsOf(value).filter((it) => !choices.includes(it));
    const hint = didYouMean(nearest(stray, choices));
    const known = key === "@container" ? stringsOf(value).filter(isContainer) : [];
    this.flaws.push({ message: `${known.length > 0 ? "a part of " : ""}${ignored}: ${cause}`, home, hint });
    return known.length > 0 ? known : undefined;
  }
}

function absolute(url: Json, { file }: Home): Json {
  return typeof url === "string" && URL.canParse(url, file.url) ? new URL(url, file.url).href : url;
}

/** All that a context may say of `@type` is that it is always a list, and that this is protected. */
function isTypeSetting(value: Json): boolean {
  const fits = ([key, it]: [string, Json]): boolean =>
    key === "@container" ? stringsOf(it).join() === "@set" : key === "@protected" && typeof it === "boolean";
  return isObject(value) && Object.keys(value).length > 0 && entriesOf(value).every(fits);
}
