import type { Term } from "@rdfjs/types";
import { isNumber } from "../../json/exact-number.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import { jsonLiteral } from "./literals.js";
import type { Path } from "./trace.js";
import type { Triples } from "./triples.js";

/** What JSON-LD cannot read, and rdflib cannot either. */
export class DocumentFault extends Error {
  constructor(
    message: string,
    readonly path: Path,
  ) {
    super(message);
  }
}

/** Applies the contexts that are met on the way. */
export interface Scopes {
  embedded(context: ActiveContext, local: Json, path: Path): ActiveContext;
  scoped(context: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext;
}

/** An object with the context of its keys, and its keys that stand for keywords. */
export interface Opened {
  object: JsonObject;
  path: Path;
  context: ActiveContext;
  /** Before the contexts of its types. */
  outer: ActiveContext;
  keywords: [keyword: string, key: string][];
}

export const at = (parent: Path, key: string | number): Path => ({ parent, key });
export const keyFor = ({ keywords }: Opened, keyword: string): string | undefined =>
  keywords.find(([it]) => it === keyword)?.[1];

export function eachItem(value: Json | undefined, path: Path, visit: (item: Json, path: Path) => void): void {
  if (Array.isArray(value)) for (const [index, item] of value.entries()) eachItem(item, at(path, index), visit);
  else if (value !== null && value !== undefined) visit(value, path);
}

function keywordsIn(object: JsonObject, context: ActiveContext): Opened["keywords"] {
  const keywords: Opened["keywords"] = [];
  for (const key of Object.keys(object)) {
    const keyword = context.keywordOf(key);
    if (keyword) keywords.push([keyword, key]);
  }
  return keywords;
}

export function open(scopes: Scopes, object: JsonObject, given: ActiveContext, path: Path): Opened {
  const local = object["@context"];
  const outer = local === undefined ? given : scopes.embedded(given, local, at(path, "@context"));
  const keywords = keywordsIn(object, outer);
  const types: string[] = [];
  const addIfScoped = (type: Json | undefined): unknown =>
    typeof type === "string" && outer.term(type)?.scoped !== undefined && types.push(type);
  for (const [keyword, key] of keywords) {
    const value = keyword === "@type" ? object[key] : undefined;
    if (Array.isArray(value)) value.forEach(addIfScoped);
    else addIfScoped(value);
  }
  let context = outer;
  for (const type of types.length > 1 ? types.sort() : types)
    context = scopes.scoped(context, outer.term(type), "type");
  return { object, path, context, outer, keywords: context === outer ? keywords : keywordsIn(object, context) };
}

const OF_VALUE = ["@value", "@type", "@language", "@direction", "@index", "@context"];
const MAY_REPEAT = ["@type", "@nest", "@included", "@id"];

/** Notes the keywords that stand twice in one node or value, and an `@index` that is no string. */
export function checkKeywords(triples: Triples, parts: Opened[]): void {
  let seen: string[] | undefined;
  for (const { object, path, keywords } of parts) {
    for (const [keyword, key] of keywords) {
      if (keyword === "@context" || MAY_REPEAT.includes(keyword)) continue;
      if (keyword === "@index" && typeof object[key] !== "string") triples.flaw("index", key, at(path, key));
      seen ??= [];
      if (seen.includes(keyword)) triples.flaw("repeated-keyword", key, at(path, key));
      seen.push(keyword);
    }
  }
}

/** Notes a null or an inner list, for a keyword that can hold neither. */
export function checkItems(triples: Triples, key: string, value: Json | undefined, path: Path): void {
  if (value === null || (Array.isArray(value) && value.includes(null))) triples.flaw("null", key, path);
  else if (Array.isArray(value) && value.some(Array.isArray)) triples.flaw("inner-list", key, path);
}

/** Notes each key of a value, a list or a set that is none of its own. */
export function checkOnly(triples: Triples, opened: Opened, allowed: string[]): void {
  const { object, context, path } = opened;
  checkKeywords(triples, [opened]);
  for (const key of Object.keys(object)) {
    const iri = context.expandName(key);
    if (iri === null || allowed.includes(iri as string)) continue;
    triples.flaw(iri === undefined ? "key" : allowed === OF_VALUE ? "beside-value" : "beside-list", key, at(path, key));
  }
}

/** The `@type` or `@language` of a value. A list of one stands for its item. */
function textAt(triples: Triples, opened: Opened, keyword: string): string | undefined {
  const key = keyFor(opened, keyword);
  if (key === undefined) return undefined;
  const [written, path] = [opened.object[key], at(opened.path, key)];
  const [, second] = keyword === "@type" ? opened.keywords.filter(([it]) => it === keyword) : [];
  if (second) triples.flaw("repeated-keyword", second[1], at(opened.path, second[1]));
  const value = Array.isArray(written) && written.length === 1 ? written[0] : written;
  if (value !== null && typeof value !== "string")
    throw new DocumentFault(`the "${keyword}" of a value should be one string`, path);
  if (value !== written) triples.flaw("list-of-one", key, path);
  else if (value === null && keyword === "@type") triples.flaw("null", key, path);
  return value ?? undefined;
}

/** The literal of an object with a `@value`. */
export function literalOf(triples: Triples, opened: Opened, key: string): Term | undefined {
  const { object, context, path } = opened;
  const [type, language] = [textAt(triples, opened, "@type"), textAt(triples, opened, "@language")];
  const [value, place] = [object[key] as Json, at(path, key)];
  checkOnly(triples, opened, OF_VALUE);
  const direction = keyFor(opened, "@direction");
  if (direction !== undefined && (type !== undefined || !/^(ltr|rtl)$/.test(String(object[direction]))))
    triples.flaw("beside-value", direction, at(path, direction));
  else if (direction !== undefined && triples.isWrittenBack) triples.flaw("direction", direction, at(path, direction));
  if (type !== undefined && context.keywordOf(type) === "@json") {
    if (language) triples.flaw("tagged-other", language, place);
    return jsonLiteral(value);
  }
  if (Array.isArray(value) || isObject(value))
    throw new DocumentFault('"@value" should be a string, a number or a boolean', place);
  if (value === null) return undefined;
  if (language && typeof value !== "string") triples.flaw("tagged-other", language, place);
  if (type === undefined) return triples.literal(value, undefined, language, place);
  const typePath = at(path, keyFor(opened, "@type") as string);
  const datatype = language
    ? triples.flaw("tagged-type", type, typePath)
    : triples.named(type, context, typePath, "datatype");
  if (datatype?.termType === "BlankNode") triples.flaw("datatype", type, typePath);
  return triples.literal(value, datatype?.termType === "NamedNode" ? datatype.value : undefined, language, place);
}

/** An object, then those under its `@nest` keys, whose keys count as its own. */
export function withNested(scopes: Scopes, triples: Triples, opened: Opened, all: Opened[] = []): Opened[] {
  const { object, context, path, keywords } = opened;
  all.push(opened);
  for (const [keyword, key] of keywords) {
    if (keyword !== "@nest") continue;
    checkItems(triples, key, object[key], at(path, key));
    eachItem(object[key], at(path, key), (item, place) => {
      if (!isObject(item)) triples.flaw("nest", key, place);
      else
        withNested(
          scopes,
          triples,
          open(scopes, item, scopes.scoped(context, context.term(key), "property"), place),
          all,
        );
    });
  }
  return all;
}

/** Of several, the outermost counts, and there that of the term which was defined first. */
export function idOf(
  triples: Triples,
  parts: Opened[],
): { id: string; context: ActiveContext; path: Path } | undefined {
  let found: ReturnType<typeof idOf>;
  for (const { object, context, path, keywords } of parts) {
    const rankOf = (key: string): number => context.term(key)?.rank ?? Number.MAX_SAFE_INTEGER;
    const keys: string[] = [];
    for (const [keyword, key] of keywords) if (keyword === "@id") keys.push(key);
    for (const key of keys.length > 1 ? keys.sort((a, b) => rankOf(a) - rankOf(b)) : keys) {
      const [value, place] = [object[key], at(path, key)];
      const id = typeof value !== "object" || isNumber(value) ? String(value) : undefined;
      if (id === undefined) triples.flaw(value === null ? "null" : "id", key, place);
      else if (found) triples.flaw(found.id === id ? "repeated-id" : "second-id", key, place);
      else {
        if (typeof value !== "string") triples.flaw("id-as-text", key, place);
        found = { id, context, path: place };
      }
    }
  }
  return found;
}
